package settings

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"slices"
)

// Wanted holds the values that each board should have. The rest stay as they are.
type Wanted map[protocol.ID]protocol.Values

// ForAll wants the same values on each of the boards.
func ForAll(ids []protocol.ID, values protocol.Values) Wanted {
	return File{Shared: values}.Wanted(ids)
}

// Plan is a change that has been checked against the boards but not made.
type Plan struct {
	// These are the plan's concerns of each [Kind], worded [ByKey].
	// Contradictions must be overridden. Flattened and Warnings only inform.
	Contradictions, Flattened, Warnings []string
	// Unasked may be set for a plan that is applied as soon as it is prepared, which spares reading the boards again.
	Unasked bool

	job       Job
	action    journal.Action
	reset     protocol.Key // the control that does the work, in place of writes
	undoes    journal.Entry
	boards    []*target
	unreached []journal.Board
	concerns  concerns
}

// target is one board's part of a plan.
type target struct {
	Board
	handle  *connection.Handle
	changes protocol.Values
	batches []protocol.Values
	err     error // what stopped the writing
	// heldBefore is set when the changes are the board's own old values, which no range may refuse.
	heldBefore bool
}

// Change is one difference, and all the boards that have it.
type Change struct {
	IDs      []protocol.ID
	Setting  protocol.Setting
	Old, New protocol.Raw
	// Absent is set when the boards do not have the setting, and so no Old.
	Absent bool
}

// Prepare reads the boards afresh and works out what to write. It changes
// nothing, and refuses a value that a board cannot hold.
func Prepare(ctx context.Context, job Job, wanted Wanted) (*Plan, error) {
	p := &Plan{job: job, action: journal.Write}
	if err := p.read(ctx, slices.Sorted(maps.Keys(wanted))); err != nil {
		return nil, err
	}
	return p, p.check(ctx, wanted)
}

// PrepareReset is [Prepare] for a control that restores the factory's settings.
func PrepareReset(ctx context.Context, job Job, control protocol.Control, ids []protocol.ID) (*Plan, error) {
	p := &Plan{job: job, action: journal.Defaults, reset: control.Key}
	if err := p.read(ctx, ids); err != nil {
		return nil, err
	}
	wanted := Wanted{}
	for _, t := range p.boards {
		wanted[t.ID] = protocol.Values{}
		for key, limit := range t.Limits {
			if limit.Own {
				wanted[t.ID][key] = limit.Default
			}
		}
	}
	return p, p.check(ctx, wanted)
}

func (p *Plan) read(ctx context.Context, ids []protocol.ID) error {
	conn := p.job.Conn
	if err := errors.Join(Supported(conn.Family), p.job.CheckPack()); err != nil {
		return err
	}
	ids = p.job.Targets(ids)
	p.concerns.note(Warning, p.job.GapWarning()...)
	var failure error
	for i, id := range ids {
		p.job.Progress.Tell(i, len(ids))
		handle, board, err := hold(ctx, conn, id, conn.HoldSame)
		switch {
		case err == nil:
			p.boards = append(p.boards, &target{Board: board, handle: handle})
		case p.job.GoesOnAfter(ctx, err):
			failure = err
			p.warnOfUnreached(id, err)
			p.unreached = append(p.unreached, outcome.LeftOut(conn, id, outcome.NotWritten, err))
		default:
			return fmt.Errorf("%w\nNothing was changed", err)
		}
	}
	if len(p.boards) == 0 {
		return errors.Join(failure, errors.New("no board could be read, so nothing was changed"))
	}
	return nil
}

// warnOfUnreached names read-only boards together, since a bank has many with one reason.
func (p *Plan) warnOfUnreached(id protocol.ID, err error) {
	for _, board := range p.job.Conn.Boards() {
		if board.ID == id && errors.Is(err, protocol.ErrReadOnly) {
			p.concerns.add(id, readOnlyConcern("will not be written", board))
			return
		}
	}
	p.concerns.note(Warning, err.Error()+". It will not be written")
}

// word fills in the plan's exported lines.
func (p *Plan) word() {
	p.Contradictions = p.Lines(Contradiction, ByKey)
	p.Flattened = p.Lines(Flattened, ByKey)
	p.Warnings = p.Lines(Warning, ByKey)
}

// Concerns lists what the user should know before agreeing.
func (p *Plan) Concerns() []Concern { return slices.Clone(p.concerns) }

// Lines words the concerns of one kind.
func (p *Plan) Lines(kind Kind, name Naming) []string {
	return p.concerns.of(kind).lines(p.job.Conn.Family, name)
}

// Objection is the [*Refusal] that [Plan.Apply] gives unless it is forced, or nil.
func (p *Plan) Objection() error {
	doubts, broken := p.concerns.of(Doubt), p.concerns.of(Contradiction)
	switch {
	case len(doubts) > 0:
		return &Refusal{Family: p.job.Conn.Family, Concerns: slices.Concat(doubts, broken), reason: ErrDoubt}
	case len(p.Contradictions) > 0:
		return &Refusal{Family: p.job.Conn.Family, Concerns: broken, reason: ErrContradiction}
	default:
		return nil
	}
}

// NeedsForce reports whether the plan has an [Plan.Objection].
func (p *Plan) NeedsForce() bool { return p.Objection() != nil }

// ForceText says what forcing the plan means.
func (p *Plan) ForceText() string {
	if errors.Is(p.Objection(), ErrDoubt) {
		return "Undo although the boards are not as the write left them"
	}
	return "Write them although they contradict each other"
}

// AcceptFlattening drops the concerns of that kind, for differences that are not worth keeping.
func (p *Plan) AcceptFlattening() {
	p.concerns = slices.DeleteFunc(p.concerns, func(c Concern) bool { return c.Kind == Flattened })
	p.word()
}

// IDs lists the boards that the plan has read.
func (p *Plan) IDs() []protocol.ID {
	ids := make([]protocol.ID, len(p.boards))
	for i, t := range p.boards {
		ids[i] = t.ID
	}
	return ids
}

// KeepingDifferences prepares the same change without the settings that it would flatten.
func (p *Plan) KeepingDifferences(ctx context.Context) (*Plan, error) {
	kept := Wanted{}
	for _, board := range p.unreached {
		kept[board.ID] = nil
	}
	for _, t := range p.boards {
		kept[t.ID] = maps.Clone(t.changes)
		for _, c := range p.concerns.of(Flattened) {
			delete(kept[t.ID], c.Key)
		}
	}
	return Prepare(ctx, p.job, kept)
}

// CanKeepDifferences reports whether the plan flattens something that could be left out.
func (p *Plan) CanKeepDifferences() bool { return p.action == journal.Write && len(p.Flattened) > 0 }

// Changes lists old and new, in the order of the family's table.
func (p *Plan) Changes() []Change {
	boards, wanted := make([]Board, len(p.boards)), Wanted{}
	for i, t := range p.boards {
		boards[i], wanted[t.ID] = t.Board, t.changes
	}
	return Compare(p.job.Conn.Family, boards, wanted)
}

// Compare lists the wanted values that the boards do not hold.
func Compare(family *protocol.Family, boards []Board, wanted Wanted) []Change {
	var changes []Change
	for _, s := range family.Settings {
		first := len(changes)
		for _, board := range boards {
			old, has := board.Values[s.Key]
			value, named := wanted[board.ID][s.Key]
			if !named || has && value == old {
				continue
			}
			at := slices.IndexFunc(changes[first:], func(c Change) bool {
				return c.Old == old && c.New == value && c.Absent != has
			})
			if at < 0 {
				at = len(changes) - first
				changes = append(changes, Change{Setting: s, Old: old, New: value, Absent: !has})
			}
			changes[first+at].IDs = append(changes[first+at].IDs, board.ID)
		}
	}
	return changes
}
