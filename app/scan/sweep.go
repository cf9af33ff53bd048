package scan

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
)

// Progress is told how many of a search's addresses have been tried.
type Progress func(done, total int)

// Sweep looks for boards at every address of the family, and enrols them in conn.
func Sweep(ctx context.Context, conn *connection.Conn, progress Progress) error {
	s := sweep{conn: conn, progress: progress}
	return s.run(ctx, conn.Family.Addresses.Searched())
}

type sweep struct {
	conn     *connection.Conn
	progress Progress
	// firstOnly ends the sweep at the first board.
	firstOnly bool
	// implausible explains replies that were valid but not from such a board.
	implausible []error
}

func (s *sweep) run(ctx context.Context, ids []protocol.ID) error {
	passes := 1
	if s.conn.Line.Sleeps {
		passes = 2
	}
	quickly := protocol.WithPriority(ctx, protocol.Search)
	for step := range passes * len(ids) {
		if s.progress != nil {
			s.progress(step/passes, len(ids))
		}
		if err := s.try(quickly, ctx, ids[step%len(ids)]); err != nil {
			return err
		}
	}
	// One lost reply must not hide a board, so ask again wherever one is likely.
	insisted := map[protocol.ID]int{}
	for {
		if err := s.flush(ctx); err != nil {
			return err
		}
		i := slices.IndexFunc(ids, func(id protocol.ID) bool { return s.wanted(id) && insisted[id] < s.insistence(id) })
		if i < 0 {
			return nil
		}
		insisted[ids[i]]++
		if err := s.try(ctx, ctx, ids[i]); err != nil {
			return err
		}
	}
}

// flush waits out a stalled line. Replies come in order, so once a known board
// has answered, every reply to the probes before has been heard.
func (s *sweep) flush(ctx context.Context) error {
	found := s.conn.IDs()
	if s.firstOnly || len(found) == 0 {
		return nil
	}
	probe := func(driver protocol.Driver) error { return driver.Probe(ctx, found[0]) }
	err := s.conn.Persist(ctx, found[0], probe)
	if err == nil && s.conn.Log.Counters()[found[0]].Timeouts > 0 { // that reply may have been to an earlier probe
		err = s.conn.Persist(ctx, found[0], probe)
	}
	if errors.Is(err, protocol.ErrPortLost) || ctx.Err() != nil {
		return err
	}
	return nil
}

// insistence is how often an address is asked again, with every retry.
func (s *sweep) insistence(id protocol.ID) int {
	switch {
	case s.conn.Heard(id) && len(s.implausible) == 0:
		return 2
	case s.likely(id):
		return 1
	default:
		return 0
	}
}

func (s *sweep) wanted(id protocol.ID) bool {
	found := s.conn.IDs()
	return !slices.Contains(found, id) && (!s.firstOnly || len(found) == 0)
}

// likely reports whether something was heard from an address, or a neighbour suggests a board there.
func (s *sweep) likely(id protocol.ID) bool {
	if link := s.conn.Log.Counters()[id]; link.Late+link.Checksums+link.Replies > 0 {
		return true
	}
	found := s.conn.IDs()
	if s.conn.Family.Series {
		return len(found) > 0 && id <= slices.Max(found)+1
	}
	return slices.Contains(found, id-1) && s.conn.Line.Timeout < slowBoard
}

// try probes an address and enrols the board there. Its error ends the sweep.
func (s *sweep) try(probing, ctx context.Context, id protocol.ID) error {
	if !s.wanted(id) {
		return nil
	}
	probe := func(driver protocol.Driver) error { return driver.Probe(probing, id) }
	var err error
	if protocol.PriorityOf(probing) == protocol.Person && s.conn.Heard(id) {
		err = s.conn.Persist(ctx, id, probe)
	} else {
		err = s.conn.Do(ctx, probe)
	}
	if err == nil {
		_, err = s.conn.Hold(ctx, id)
	}
	switch {
	case errors.Is(err, protocol.ErrImplausible):
		s.noteImplausible(s.conn.Blame(id, err))
	case errors.Is(err, protocol.ErrPortLost) || ctx.Err() != nil:
		return err
	}
	return nil
}

func (s *sweep) noteImplausible(err error) {
	if !slices.ContainsFunc(s.implausible, func(known error) bool { return known.Error() == err.Error() }) {
		s.implausible = append(s.implausible, err)
	}
}
