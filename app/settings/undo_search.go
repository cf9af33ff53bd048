package settings

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/internal/app/lineage"
	"packwright/internal/app/outcome"
	"packwright/internal/app/portname"
	"packwright/protocol"
	"slices"
)

// undoSearch goes back through the journal to the connected pack's last write.
type undoSearch struct {
	job   Job
	named []protocol.ID
	trail *lineage.Trail
	// undos holds what earlier undos did, newest first.
	undos map[writtenBoard][]recorded
	// passed says which of this pack's writes were passed over.
	passed concerns
	// held is what boards with no serial number hold, once they have been read.
	held map[protocol.ID]protocol.Values
}

// writtenBoard is one board of one write. A connected board goes by its present ID alone.
type writtenBoard struct {
	write     string
	id        protocol.ID
	connected bool
	serial    string
}

func newUndoSearch(job Job, named []protocol.ID) *undoSearch {
	return &undoSearch{
		job: job, named: named, trail: lineage.Follow(job.Conn.Family, job.Conn.Boards()),
		undos: map[writtenBoard][]recorded{}, held: map[protocol.ID]protocol.Values{},
	}
}

// last finds the newest write to this pack that still stands. Boards with no
// serial number are told apart by what they hold, and then by their port; if no write fits, it is their newest.
func (s *undoSearch) last(ctx context.Context) (undo, error) {
	var newestAlike, newestFitting *undo
	elsewhere := ""
	for entry, err := range journal.Backward(s.job.Home) {
		if err != nil {
			return undo{}, err
		}
		s.rewind(entry)
		if !isWrite(entry) {
			continue
		}
		match := s.trail.MatchEntry(entry)
		if match == lineage.OtherPack {
			if elsewhere == "" && entry.Changed() {
				elsewhere = fmt.Sprintf(": the write of %s, on %s, was to a different pack", entry.When(), entry.Port)
			}
			continue
		}
		u := s.undoOf(entry)
		if len(u.steps) == 0 {
			s.passOver(u)
			continue
		}
		u.concerns = slices.Concat(s.passed, u.concerns)
		if match == lineage.SamePack && newestAlike != nil {
			break
		}
		if match == lineage.SamePack {
			return s.narrow(u)
		}
		fits, err := s.fits(ctx, u)
		if err != nil {
			return undo{}, err
		}
		if fits && !u.otherPort {
			return s.narrow(u)
		}
		if fits && newestFitting == nil {
			newestFitting = &u
		}
		if newestAlike == nil {
			newestAlike = &u
			s.passed.note(Warning, fmt.Sprintf("the write of %s is passed over: "+
				"it was to another board with no serial number, or has been changed since", entry.When()))
		}
	}
	if newestAlike != nil {
		return s.narrow(*cmp.Or(newestFitting, newestAlike))
	}
	return undo{}, s.nothing(elsewhere)
}

func (s *undoSearch) nothing(elsewhere string) error {
	err := fmt.Errorf("%w on this pack%s", ErrNothingToUndo, elsewhere)
	for _, line := range s.passed.lines(s.job.Conn.Family, ByKey) {
		err = fmt.Errorf("%w\n%s", err, line)
	}
	return err
}

// given goes back to a write that the caller has picked.
func (s *undoSearch) given(write journal.Entry) (undo, error) {
	for entry, err := range journal.Backward(s.job.Home) {
		if err != nil {
			return undo{}, err
		}
		if entry.Key == write.Key {
			break
		}
		s.rewind(entry)
	}
	u := s.undoOf(write)
	if len(u.steps) == 0 {
		return undo{}, fmt.Errorf("the last write, at %s, was to a different pack, or has been undone; "+
			"connect that pack to undo it", write.When())
	}
	return u, nil
}

func (s *undoSearch) rewind(entry journal.Entry) {
	s.trail.Rewind(entry)
	if entry.Action != journal.Undo || entry.Family != s.job.Conn.Family.Name {
		return
	}
	places := s.trail.Place(entry.Boards)
	for _, record := range entry.Boards {
		if outcome.WasLeftOut(record) { // it is not in that undo's backup, and nothing on it can have moved
			continue
		}
		board := locate(entry.Undoes, record, places)
		s.undos[board] = append(s.undos[board], recorded{record, entry.Backup, entry.When()})
	}
}

func locate(write string, record journal.Board, places map[protocol.ID]protocol.ID) writtenBoard {
	if id, connected := places[record.ID]; connected {
		return writtenBoard{write: write, id: id, connected: true}
	}
	return writtenBoard{write: write, id: record.ID, serial: record.Serial}
}

// undoOf sorts the boards that a write changed, and that have not been put back.
func (s *undoSearch) undoOf(write journal.Entry) undo {
	u := undo{write: write, steps: map[protocol.ID]undoStep{}}
	u.otherPort = s.trail.MatchEntry(write) != lineage.SamePack && !portname.Same(write.Port, s.job.Conn.Port())
	places := s.trail.Place(write.Boards)
	for _, record := range write.Boards {
		board := locate(write.Key, record, places)
		tries := s.undos[board]
		if !record.Changed() || slices.ContainsFunc(tries, func(try recorded) bool { return try.Result.OK() }) {
			continue
		}
		switch {
		case board.connected:
			u.steps[board.id] = undoStep{write: recorded{record, write.Backup, write.When()}, tries: tries}
		case !s.wants(record.ID):
		case s.taken(record.ID):
			replaced := "replaced since the write of " + write.When() + ", so left alone"
			u.concerns.add(record.ID, Concern{detail: replaced})
		default:
			u.silent = append(u.silent, record.ID)
			u.concerns.add(record.ID, Concern{
				Kind: Doubt, detail: "it cannot be reached, so it keeps what was written at " + write.When(),
			})
		}
	}
	return u
}

func (s *undoSearch) wants(id protocol.ID) bool {
	return s.named == nil || slices.Contains(s.named, id)
}

// taken reports whether a board that says who it is answers at an ID.
func (s *undoSearch) taken(id protocol.ID) bool {
	return slices.ContainsFunc(s.job.Conn.Boards(), func(b connection.Board) bool {
		return b.ID == id && !b.Identity.Relayed
	})
}

func (s *undoSearch) passOver(u undo) {
	if !u.write.Changed() && !u.write.OK() {
		s.passed.note(Warning, "the write of "+u.write.When()+" failed and changed nothing, so it is passed over")
	}
	s.passed = append(s.passed, u.concerns...)
}

// fits reports whether the boards hold all that a write left on them.
func (s *undoSearch) fits(ctx context.Context, u undo) (bool, error) {
	for id, step := range u.steps {
		if s.held[id] == nil {
			_, board, err := hold(ctx, s.job.Conn, id, s.job.Conn.HoldSame)
			if err != nil {
				return false, err
			}
			s.held[id] = board.Values
		}
		if !step.fits(s.job, s.held[id]) {
			return false, nil
		}
	}
	return true, nil
}

// narrow keeps an undo to the boards that were named.
func (s *undoSearch) narrow(u undo) (undo, error) {
	maps.DeleteFunc(u.steps, func(id protocol.ID, _ undoStep) bool { return !s.wants(id) })
	if len(u.steps) == 0 {
		return undo{}, fmt.Errorf("the last write did not change ID %s; leave out --id", connection.FormatIDs(s.named))
	}
	return u, nil
}
