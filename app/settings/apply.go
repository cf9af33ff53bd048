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
	"time"
)

// ErrContradiction is the error of a plan whose contradictions were not overridden.
var ErrContradiction = errors.New("the settings would contradict each other")

// secondLookAfter gives a slow board time to store before a write is called failed.
const secondLookAfter = 200 * time.Millisecond

// Apply backs the boards up, writes what differs and reads it back. With an
// error and no boards in the entry, nothing was changed. Otherwise the entry
// says how each board ended; cancelling stops the writing but not the reading back.
func (p *Plan) Apply(ctx context.Context, force bool, progress Progress) (journal.Entry, error) {
	if err := p.Objection(); err != nil && !force {
		return journal.Entry{}, err
	}
	conn := p.job.Conn
	entry := journal.New(p.action, conn.Family, conn.Port())
	entry.Undoes = p.undoes.Key
	if err := p.confirmUnchanged(ctx); err != nil {
		return journal.Entry{}, fmt.Errorf("%w\nNothing was changed", err)
	}
	if !p.Touches() {
		entry.Boards = p.records(protocol.Verified)
		if entry.Undoes == "" {
			return entry, nil
		}
		return entry, journal.Append(p.job.Home, entry) // so that the next undo goes further back
	}
	if err := p.secure(&entry); err != nil {
		return journal.Entry{}, fmt.Errorf("%w\nNothing was changed", err)
	}
	steps := p.write(ctx, progress)
	for i, t := range p.boards {
		progress.Tell(steps+i, steps+len(p.boards))
		at := slices.IndexFunc(entry.Boards, func(b journal.Board) bool { return b.ID == t.ID })
		p.verify(context.WithoutCancel(ctx), t, &entry.Boards[at])
	}
	entry.Announce(conn.Events, conn.Family)
	return entry, journal.Append(p.job.Home, entry)
}

// Touches reports whether the plan would send anything.
func (p *Plan) Touches() bool { return slices.ContainsFunc(p.boards, p.touches) }

func (p *Plan) touches(t *target) bool { return len(t.changes) > 0 || p.reset != "" }

// confirmUnchanged makes sure that the backup, and what the user agreed to,
// still describe the boards: the question may have been on screen for long.
func (p *Plan) confirmUnchanged(ctx context.Context) error {
	for _, t := range p.boards {
		// Only its settings tell a board with no serial number from another.
		again := !p.Unasked || t.Identity.Serial == "" || p.action == journal.Undo
		if again {
			t.handle.Recheck()
		}
		held := t.Values
		err := configure(ctx, t.handle, func(c protocol.Configurer) (err error) {
			if again {
				held, err = c.ReadSettings(ctx, t.ID)
			}
			if err == nil && p.reset == "" {
				t.batches = c.Batches(held, t.changes)
			}
			return err
		})
		if err == nil && !maps.Equal(held, t.Values) {
			err = errors.New("its settings changed while you were deciding; look at them again")
		}
		if err != nil {
			return p.job.Conn.BoardError(t.ID, err)
		}
	}
	return nil
}

// secure puts the backup and the intention on the disk.
func (p *Plan) secure(entry *journal.Entry) (err error) {
	boards := make([]Board, len(p.boards))
	for i, t := range p.boards {
		boards[i] = t.Board
	}
	entry.Backup, err = SaveBackup(p.job.Home, p.job.Conn.Family, boards, p.backupReason())
	if err != nil {
		return err
	}
	entry.Boards = p.records(protocol.Unknown)
	entry.NoteOthers(p.job.Conn.Boards())
	return journal.Append(p.job.Home, *entry)
}

func (p *Plan) backupReason() string {
	switch p.action {
	case journal.Undo:
		return "an undo"
	case journal.Defaults:
		return "factory defaults"
	default:
		return "a write"
	}
}

func (p *Plan) records(result protocol.Outcome) []journal.Board {
	records := slices.Clone(p.unreached)
	for _, t := range p.boards {
		record := journal.NewBoard(t.ID, t.Identity, result)
		for _, s := range p.job.Conn.Family.Settings {
			if value, changed := t.changes[s.Key]; changed {
				change := journal.Change{Key: s.Key, Old: s.Text(t.Values[s.Key]), New: s.Text(value)}
				record.Changes = append(record.Changes, change)
			}
		}
		records = append(records, record)
	}
	slices.SortFunc(records, func(a, b journal.Board) int { return int(a.ID) - int(b.ID) })
	return records
}

// write goes round the boards, a request to each, so that one board stores
// while the others are written. It returns the number of requests.
func (p *Plan) write(ctx context.Context, progress Progress) (steps int) {
	rounds := 0
	for _, t := range p.boards {
		if p.reset != "" {
			t.batches = []protocol.Values{nil}
		}
		steps, rounds = steps+len(t.batches), max(rounds, len(t.batches))
	}
	done := 0
	for round := range rounds {
		for _, t := range p.boards {
			// Later batches may rely on this one, so a board stops at its first failure.
			if round < len(t.batches) && t.err == nil {
				progress.Tell(done, steps+len(p.boards))
				t.err = outcome.Plain(p.send(ctx, t, t.batches[round]))
				done++
			}
		}
	}
	return steps
}

func (p *Plan) send(ctx context.Context, t *target, batch protocol.Values) error {
	ctx = protocol.WithSingleChanges(ctx)
	if p.reset == "" {
		return configure(ctx, t.handle, func(c protocol.Configurer) error {
			return c.WriteSettings(ctx, t.ID, batch)
		})
	}
	return t.handle.Do(ctx, func(driver protocol.Driver) error {
		controller, ok := driver.(protocol.Controller)
		if !ok {
			return errors.ErrUnsupported
		}
		return controller.Control(ctx, t.ID, p.reset, true)
	})
}

// verify reads a board back. Only what it holds decides the result.
func (p *Plan) verify(ctx context.Context, t *target, record *journal.Board) {
	if !p.touches(t) {
		record.Result = protocol.Verified
		return
	}
	expected := overlay(t.Values, t.changes)
	holds, err := readBack(ctx, t)
	if err == nil && !maps.Equal(holds, expected) && connection.Sleep(ctx, secondLookAfter) == nil {
		holds, err = readBack(ctx, t)
	}
	if err != nil {
		record.Error = "it could not be read back: " + err.Error()
		return
	}
	p.noteHolds(t, holds, record)
	switch {
	case p.reset != "" && t.err == nil && !t.knowsDefaults():
		record.Result = protocol.Acknowledged
	case maps.Equal(holds, expected) && (p.reset == "" || t.knowsDefaults()):
		record.Result = protocol.Verified
	default:
		record.Result = protocol.Failed
		if t.err != nil {
			record.Error = t.err.Error()
		}
	}
}

func (t *target) knowsDefaults() bool {
	for _, limit := range t.Limits {
		if !limit.Own {
			return false
		}
	}
	return true
}

func readBack(ctx context.Context, t *target) (holds protocol.Values, err error) {
	t.handle.Recheck()
	err = configure(ctx, t.handle, func(c protocol.Configurer) (err error) {
		holds, err = c.ReadSettings(ctx, t.ID)
		return err
	})
	return holds, err
}

// noteHolds records what was read back, also of values that changed unasked, so that undo covers them.
func (p *Plan) noteHolds(t *target, holds protocol.Values, record *journal.Board) {
	record.Changes = nil
	expected := overlay(t.Values, t.changes)
	for _, s := range p.job.Conn.Family.Settings {
		old, had := t.Values[s.Key]
		value, has := holds[s.Key]
		if _, asked := t.changes[s.Key]; !asked && (!had || !has || value == old) {
			continue
		}
		change := journal.Change{Key: s.Key, Old: s.Text(old), New: s.Text(expected[s.Key])}
		if has {
			change.Holds = s.Text(value)
		}
		record.Changes = append(record.Changes, change)
	}
}
