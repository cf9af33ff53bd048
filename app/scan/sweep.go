package scan

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/protocol"
	"packwright/protocol/bus"
	"slices"
	"time"
)

const (
	// slowBoard is a time-out so long that a silent address is not worth asking twice.
	slowBoard = 500 * time.Millisecond
	// deafAtFirst outlasts the start of an isolator that is powered by the port.
	deafAtFirst = 60 * time.Millisecond
)

// Progress is told how many of a search's addresses have been tried.
type Progress func(done, total int)

// Sweep looks for boards at every address of the family, and enrols them in
// conn as it finds them. One with impossible values is enrolled as unreadable.
func Sweep(ctx context.Context, conn *connection.Conn, progress Progress) error {
	s := sweep{conn: conn, progress: progress}
	return s.run(ctx, conn.Family.Addresses.Searched())
}

// sweep asks a family's addresses on one connection.
type sweep struct {
	conn     *connection.Conn
	progress Progress
	// firstOnly ends the sweep at the first sound board.
	firstOnly bool
	// named, unless it is nil, holds the only IDs that are enrolled.
	named []protocol.ID
	// wait and lastWait are a [turn]'s, or 0 for the line's time-out.
	wait, lastWait time.Duration

	// unnamed holds the other IDs at which a sound board answered.
	unnamed []protocol.ID
	// unnamedAnswers is set if those are all that do.
	unnamedAnswers bool
	unreadable     []connection.Board
	repeats        map[protocol.ID]int
}

// begin asks the likeliest address on a port that has only just been opened.
func (s *sweep) begin(ctx context.Context, id protocol.ID, familyKnown bool) error {
	if familyKnown { // there is time to ask properly
		return s.try(ctx, protocol.Person, 0, id)
	}
	for start := time.Now(); time.Since(start) < deafAtFirst && s.wanted(id); {
		requests := s.conn.Log.Activity().Sent
		if err := s.try(ctx, protocol.Search, s.wait, id); err != nil {
			return err
		}
		if s.conn.Log.Activity().Sent == requests { // the driver knew the answer
			break
		}
	}
	return nil
}

func (s *sweep) run(ctx context.Context, ids []protocol.ID) error {
	passes := 1
	if s.conn.Line.Sleeps {
		passes = 2
	}
	steps := passes * len(ids)
	for step := range steps {
		if s.progress != nil {
			s.progress(step/passes, len(ids))
		}
		wait := s.wait
		if step == steps-1 {
			wait = s.lastWait
		}
		if err := s.try(ctx, protocol.Search, wait, ids[step%len(ids)]); err != nil {
			return err
		}
		// A late board is followed up at once, since the first one ends the search.
		if s.firstOnly && slices.ContainsFunc(ids, s.conn.Heard) {
			if err := s.repeat(ctx, ids); err != nil {
				return err
			}
		}
	}
	return s.repeat(ctx, ids)
}

// repeat asks again wherever a board is likely: one lost reply must not hide it.
func (s *sweep) repeat(ctx context.Context, ids []protocol.ID) error {
	if s.repeats == nil {
		s.repeats = map[protocol.ID]int{}
	}
	for {
		if err := s.flush(ctx); err != nil {
			return err
		}
		i := slices.IndexFunc(ids, func(id protocol.ID) bool {
			return s.wanted(id) && s.repeats[id] < s.mostRepeats(id)
		})
		if i < 0 {
			return nil
		}
		s.repeats[ids[i]]++
		if err := s.try(ctx, protocol.Person, 0, ids[i]); err != nil {
			return err
		}
	}
}

// conclude goes on after a turn that showed the family, but no sound board that was asked for.
func (s *sweep) conclude(ctx context.Context, asked []protocol.ID) error {
	all := union(s.named, s.conn.Family.Addresses.Searched())
	if !s.anySound() && len(s.unreadable)+len(s.conn.Garbled()) > 0 {
		rest := slices.DeleteFunc(slices.Clone(all), func(id protocol.ID) bool { return slices.Contains(asked, id) })
		if err := s.run(ctx, rest); err != nil {
			return err
		}
	}
	if s.found() || len(s.unnamed) == 0 {
		return nil
	}
	for _, id := range s.named {
		if err := s.probe(ctx, protocol.Person, 0, id); err != nil || s.found() {
			return err
		}
	}
	// All that is left to do is to say which boards do answer.
	everyBoard := sweep{conn: s.conn}
	err := everyBoard.run(ctx, all)
	s.unnamedAnswers = !slices.ContainsFunc(s.conn.IDs(), s.isNamed)
	if !s.unnamedAnswers { // it has answered after all
		for _, id := range slices.DeleteFunc(s.conn.IDs(), s.isNamed) {
			s.conn.Forget(id)
		}
	}
	return err
}

// flush waits out a stalled line. Replies come in order, so once a known board
// has answered, every reply to the probes before has been heard.
func (s *sweep) flush(ctx context.Context) error {
	known := s.conn.IDs()
	if s.firstOnly || len(known) == 0 {
		return nil
	}
	probe := func(driver protocol.Driver) error { return driver.Probe(ctx, known[0]) }
	err := s.conn.Persist(ctx, known[0], probe)
	if err == nil && s.conn.Log.Counters()[known[0]].Timeouts > 0 { // that reply may have been to an earlier probe
		err = s.conn.Persist(ctx, known[0], probe)
	}
	return unlessBoardsFault(ctx, err)
}

// mostRepeats is how often an address is asked again, with every retry.
func (s *sweep) mostRepeats(id protocol.ID) int {
	switch {
	case s.conn.Heard(id):
		return 2
	case s.likely(id):
		return 1
	default:
		return 0
	}
}

func (s *sweep) isNamed(id protocol.ID) bool { return s.named == nil || slices.Contains(s.named, id) }

// anySound reports whether a board has answered with values that such a board can have.
func (s *sweep) anySound() bool {
	sound := func(b connection.Board) bool { return b.Unreadable == nil }
	return len(s.unnamed) > 0 || slices.ContainsFunc(s.conn.Boards(), sound)
}

// found reports whether the line is the family's, and has a board that was asked for.
func (s *sweep) found() bool {
	return s.anySound() && slices.ContainsFunc(s.conn.IDs(), s.isNamed)
}

// answering lists the IDs at which a board is known to be.
func (s *sweep) answering() []protocol.ID {
	ids := append(s.conn.IDs(), s.unnamed...)
	for _, board := range s.unreadable {
		ids = append(ids, board.ID)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (s *sweep) wanted(id protocol.ID) bool {
	if s.firstOnly && s.anySound() {
		return false
	}
	return !slices.Contains(s.answering(), id)
}

// likely reports whether something was heard from an address, or a neighbour suggests a board there.
func (s *sweep) likely(id protocol.ID) bool {
	if s.conn.Log.Counters()[id].Checksums > 0 {
		return true
	}
	known := s.answering()
	if s.conn.Family.Series {
		return len(known) > 0 && id <= slices.Max(known)+1
	}
	// A bank's totals and its inspection would pass over a missing pack, so there it is worth the wait.
	return slices.Contains(known, id-1) && (s.conn.Family.Parallel || s.conn.Line.Timeout < slowBoard)
}

// try is probe for an address that is still of interest.
func (s *sweep) try(ctx context.Context, priority protocol.Priority, wait time.Duration, id protocol.ID) error {
	if !s.wanted(id) {
		return nil
	}
	return s.probe(ctx, priority, wait, id)
}

// probe asks an address, and notes the board there. Its error ends the sweep.
func (s *sweep) probe(ctx context.Context, priority protocol.Priority, wait time.Duration, id protocol.ID) error {
	probing := protocol.WithPriority(ctx, priority)
	if wait > 0 {
		probing = bus.WithFirstWait(probing, wait)
	}
	err := s.askFairly(probing, id)
	if errors.Is(err, protocol.ErrImplausible) { // a one-byte checksum lets some damage through
		if again := s.ask(ctx, id); !protocol.IsLineFault(again) {
			err = again
		}
	}
	if err == nil && !s.isNamed(id) {
		s.unnamed = append(s.unnamed, id)
		return nil
	}
	if err == nil {
		_, err = s.conn.Hold(ctx, id)
	}
	if errors.Is(err, protocol.ErrImplausible) {
		board := connection.Board{ID: id, Unreadable: err}
		s.unreadable = append(s.unreadable, board)
		if s.isNamed(id) {
			s.conn.Enrol(board)
		}
	}
	return unlessBoardsFault(ctx, err)
}

func (s *sweep) ask(ctx context.Context, id protocol.ID) error {
	probe := func(driver protocol.Driver) error { return driver.Probe(ctx, id) }
	if protocol.PriorityOf(ctx) == protocol.Person && s.conn.Heard(id) {
		return s.conn.Persist(ctx, id, probe)
	}
	return s.conn.Do(ctx, probe)
}

// unlessBoardsFault keeps the errors after which no other address can be asked.
func unlessBoardsFault(ctx context.Context, err error) error {
	if errors.Is(err, protocol.ErrPortLost) || ctx.Err() != nil {
		return err
	}
	return nil
}
