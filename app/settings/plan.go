package settings

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
	"strings"
)

// Wanted holds the values that each board should have. The rest stay as they are.
type Wanted map[protocol.ID]protocol.Values

// ForAll wants the same values on each of the boards.
func ForAll(ids []protocol.ID, values protocol.Values) Wanted {
	return File{Shared: values}.Wanted(ids)
}

// Plan is a change that has been checked against the boards but not made.
type Plan struct {
	// Contradictions must be overridden. Flattened and Warnings only inform.
	Contradictions, Flattened, Warnings []string

	job       Job
	action    journal.Action
	reset     protocol.Key // the control that does the work, in place of writes
	undoes    string
	boards    []*target
	unreached []journal.Board
	flattened []protocol.Key
}

// target is one board's part of a plan.
type target struct {
	Board
	handle  *connection.Handle
	changes protocol.Values
	batches []protocol.Values
	err     error // what stopped the writing
}

// Change is one difference, and all the boards that have it.
type Change struct {
	IDs      []protocol.ID
	Setting  protocol.Setting
	Old, New protocol.Raw
}

// Prepare reads the boards afresh and works out what to write. It changes
// nothing, and refuses a value that a board cannot hold.
func Prepare(ctx context.Context, job Job, wanted Wanted) (*Plan, error) {
	p := &Plan{job: job, action: journal.Write}
	if err := p.read(ctx, slices.Sorted(maps.Keys(wanted))); err != nil {
		return nil, err
	}
	return p, p.aim(ctx, wanted)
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
	return p, p.aim(ctx, wanted)
}

func (p *Plan) read(ctx context.Context, ids []protocol.ID) error {
	conn := p.job.Conn
	if err := Supported(conn.Family); err != nil {
		return err
	}
	ids, p.Warnings = p.job.Targets(ids), p.job.GapWarning()
	take := conn.HoldSame
	if p.action == journal.Undo { // the journal says which boards are meant
		take = conn.Hold
	}
	var failure error
	for i, id := range ids {
		p.job.Progress.Tell(i, len(ids))
		handle, board, err := hold(ctx, conn, id, take)
		switch {
		case err == nil:
			p.boards = append(p.boards, &target{Board: board, handle: handle})
		case p.job.GoesOnAfter(ctx, err):
			failure = err
			p.Warnings = append(p.Warnings, err.Error()+". It will not be written")
			p.unreached = append(p.unreached, journal.Board{ID: id, Result: protocol.Unknown, Error: "not written: " + err.Error()})
		default:
			return fmt.Errorf("%w\nNothing was changed", err)
		}
	}
	if len(p.boards) == 0 {
		return errors.Join(failure, errors.New("no board could be read, so nothing was changed"))
	}
	return nil
}

// aim works out and checks each board's changes.
func (p *Plan) aim(ctx context.Context, wanted Wanted) error {
	family := p.job.Conn.Family
	var refused, broken, doubts remarks
	for _, t := range p.boards {
		if t.changes = differing(t.Values, wanted[t.ID]); len(t.changes) == 0 {
			continue
		}
		reading, err := t.handle.Read(ctx)
		if err != nil {
			return fmt.Errorf("%w\nNothing was changed", p.job.Conn.Blame(t.ID, err))
		}
		for _, note := range reading.Notes {
			if note.BlocksWrites {
				refused.add(t.ID, note.Text)
			}
		}
		for _, s := range family.Settings {
			if value, changed := t.changes[s.Key]; changed {
				refused.add(t.ID, p.refusal(t, s, value))
				doubts.add(t.ID, wouldTrip(family, s, value, reading))
			}
		}
		caused, standing := contradictions(family, overlay(t.Values, t.changes), t.changes)
		if p.reset == "" { // the factory's values are not ours to refuse
			broken.add(t.ID, caused...)
		}
		for _, text := range standing {
			doubts.add(t.ID, "it already breaks a rule: "+text)
		}
	}
	if len(refused) > 0 {
		return fmt.Errorf("%s\nNothing was changed", strings.Join(refused.lines(family), "\n"))
	}
	p.Contradictions, p.Warnings = broken.lines(family), append(p.Warnings, doubts.lines(family)...)
	p.findFlattened(wanted)
	return nil
}

// refusal says why a board may not be given a value, or returns "".
func (p *Plan) refusal(t *target, s protocol.Setting, value protocol.Raw) string {
	limit, ok := t.Limits[s.Key]
	if _, held := t.Values[s.Key]; !ok || !held {
		return fmt.Sprintf("%s: this board does not have the setting; leave it out", s.Key)
	}
	if err := s.Check(value, limit); err != nil && p.reset == "" && !p.onceHeld(t, s, value) {
		return fmt.Sprintf("%s: %v", s.Key, err)
	}
	return ""
}

// onceHeld reports whether the journal shows that this very board held a value.
// Such a value can be put back even if it is out of range.
func (p *Plan) onceHeld(t *target, s protocol.Setting, value protocol.Raw) bool {
	entries, _ := journal.Read(p.job.Home) // with no journal, the range stands
	for _, entry := range entries {
		for _, board := range entry.Boards {
			same := entry.Family == p.job.Conn.Family.Name && board.ID == t.ID && board.Identity().Same(t.Identity)
			if same && slices.ContainsFunc(board.Changes, func(c journal.Change) bool { return c.Key == s.Key && c.Old == s.Text(value) }) {
				return true
			}
		}
	}
	return false
}

// findFlattened notes the settings in which boards differ now but would not afterwards.
func (p *Plan) findFlattened(wanted Wanted) {
	family := p.job.Conn.Family
	for _, s := range family.Settings {
		// What the boards hold now, by what they would get.
		before := map[protocol.Raw]remarks{}
		for _, t := range p.boards {
			after := overlay(t.Values, wanted[t.ID])[s.Key]
			held := before[after]
			held.add(t.ID, s.Format(t.Values[s.Key]))
			before[after] = held
		}
		for _, after := range slices.Sorted(maps.Keys(before)) {
			if held := before[after]; len(held) > 1 {
				p.flattened = append(p.flattened, s.Key)
				p.Flattened = append(p.Flattened, fmt.Sprintf("%s differs between %s now (%s); all would get %s", s.Label, family.Nouns(),
					strings.Join(held.lines(family), "; "), s.Format(after)))
			}
		}
	}
}

// KeepingDifferences prepares the same change without the settings that it would flatten.
func (p *Plan) KeepingDifferences(ctx context.Context) (*Plan, error) {
	kept := Wanted{}
	for _, board := range p.unreached {
		kept[board.ID] = nil
	}
	for _, t := range p.boards {
		kept[t.ID] = maps.Clone(t.changes)
		maps.DeleteFunc(kept[t.ID], func(key protocol.Key, _ protocol.Raw) bool { return slices.Contains(p.flattened, key) })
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
			old := board.Values[s.Key]
			value, named := wanted[board.ID][s.Key]
			if !named || value == old {
				continue
			}
			at := slices.IndexFunc(changes[first:], func(c Change) bool { return c.Old == old && c.New == value })
			if at < 0 {
				at, changes = len(changes)-first, append(changes, Change{Setting: s, Old: old, New: value})
			}
			changes[first+at].IDs = append(changes[first+at].IDs, board.ID)
		}
	}
	return changes
}
