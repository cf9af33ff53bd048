package settings

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"slices"
)

// ErrNothingToUndo means that the journal holds no write that still stands.
var ErrNothingToUndo = errors.New("there is no write to undo")

// ErrDoubt is the error of an undo whose doubts were not overridden.
var ErrDoubt = errors.New("the boards are not as the write left them")

// LastWrite finds the newest write to any pack that has not been undone, cut
// down to the boards that it may have changed.
func LastWrite(dir home.Dir) (journal.Entry, error) {
	undone := map[string][]journal.Board{}
	for entry, err := range journal.Backward(dir) {
		if err != nil {
			return journal.Entry{}, err
		}
		if entry.Action == journal.Undo {
			undone[entry.Undoes] = append(undone[entry.Undoes], entry.Boards...)
		}
		if !isWrite(entry) {
			continue
		}
		entry.Boards = slices.DeleteFunc(entry.Boards, func(written journal.Board) bool {
			return !written.Changed() || slices.ContainsFunc(undone[entry.Key], func(b journal.Board) bool {
				return b.Result.OK() && (b.ID == written.ID || b.Serial != "" && b.Serial == written.Serial)
			})
		})
		if len(entry.Boards) > 0 {
			return entry, nil
		}
	}
	return journal.Entry{}, ErrNothingToUndo
}

func isWrite(entry journal.Entry) bool {
	return entry.Action == journal.Write || entry.Action == journal.Defaults
}

// PrepareLastUndo is [Prepare] for putting back what the last write to the
// connected pack replaced. All of the pack's boards must have been looked for.
// If named is not nil, only those boards are put back.
func PrepareLastUndo(ctx context.Context, job Job, named []protocol.ID) (*Plan, error) {
	if err := Supported(job.Conn.Family); err != nil {
		return nil, fmt.Errorf("%w on this pack: %w", ErrNothingToUndo, err)
	}
	u, err := newUndoSearch(job, named).last(ctx)
	if err != nil {
		return nil, err
	}
	return u.plan(ctx, job)
}

// PrepareUndo is [PrepareLastUndo] for a given write. It refuses any boards but the very ones that were written.
func PrepareUndo(ctx context.Context, job Job, write journal.Entry) (*Plan, error) {
	if write.Family != job.Conn.Family.Name {
		return nil, fmt.Errorf("the last write, at %s, was to a different pack (%s boards); "+
			"connect that pack to undo it",
			write.When(), write.Family)
	}
	for _, id := range write.IDs() {
		if _, err := job.Conn.Hold(ctx, id); err != nil {
			return nil, fmt.Errorf("cannot undo the write of %s, which may have been to a different pack: %w",
				write.When(), err)
		}
	}
	u, err := newUndoSearch(job, nil).given(write)
	if err != nil {
		return nil, err
	}
	return u.plan(ctx, job)
}

// Undoes gives the write that the plan puts back. Its key is "" for any other plan.
func (p *Plan) Undoes() journal.Entry { return p.undoes }

// undo is a write, and what is to be done about it on the connected boards.
type undo struct {
	write journal.Entry
	// steps holds the boards to put back, by their present ID.
	steps    map[protocol.ID]undoStep
	silent   []protocol.ID
	concerns concerns
	// otherPort is set if the write was on another port, and no serial number shows that this is its pack.
	otherPort bool
}

func (u undo) plan(ctx context.Context, job Job) (*Plan, error) {
	job.Network = false
	p := &Plan{job: job, action: journal.Undo, undoes: u.write, concerns: u.concerns}
	if err := p.read(ctx, slices.Sorted(maps.Keys(u.steps))); err != nil {
		return nil, fmt.Errorf("cannot undo the write of %s: %w", u.write.When(), err)
	}
	for _, id := range u.silent {
		record := journal.Board{ID: id, Result: protocol.Failed, Error: outcome.NotWritten + "no answer"}
		p.unreached = append(p.unreached, record)
	}
	wanted := Wanted{}
	for _, t := range p.boards {
		values, doubts, err := u.steps[t.ID].judge(job, t.Values)
		if err != nil {
			return nil, err
		}
		if u.otherPort {
			moved := fmt.Sprintf("the write was on %s, not %s", u.write.Port, job.Conn.Port())
			doubts.note(Doubt, moved+"; "+mayBeAnother)
		}
		wanted[t.ID], t.heldBefore = values, len(doubts) == 0
		p.concerns.add(t.ID, doubts...)
	}
	return p, p.check(ctx, wanted)
}

// ParseRecorded reads a value as the journal holds it.
func ParseRecorded(s protocol.Setting, text string) (protocol.Raw, error) {
	if value, err := s.Scale.ParseNumber(text); err == nil {
		return value, nil
	}
	return s.Parse(text)
}
