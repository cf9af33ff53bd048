package settings

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
	"time"
)

// ErrNothingToUndo means that the journal holds no write that still stands.
var ErrNothingToUndo = errors.New("there is no write to undo")

// LastWrite finds the newest write that has not been undone, cut down to the
// boards that it may have changed.
func LastWrite(dir home.Dir) (journal.Entry, error) {
	entries, err := journal.Read(dir)
	if err != nil {
		return journal.Entry{}, err
	}
	undone := map[string][]protocol.ID{}
	for _, entry := range slices.Backward(entries) {
		switch entry.Action {
		case journal.Undo:
			for _, board := range entry.Boards {
				if board.Result.OK() {
					undone[entry.Undoes] = append(undone[entry.Undoes], board.ID)
				}
			}
		case journal.Write, journal.Defaults:
			entry.Boards = slices.DeleteFunc(entry.Boards, func(b journal.Board) bool {
				return !b.Changed() || slices.Contains(undone[entry.Key], b.ID)
			})
			if len(entry.Boards) > 0 {
				return entry, nil
			}
		default:
		}
	}
	return journal.Entry{}, ErrNothingToUndo
}

// PrepareUndo is [Prepare] for putting back what a write replaced. It refuses
// any boards but the very ones that were written.
func PrepareUndo(ctx context.Context, job Job, write journal.Entry) (*Plan, error) {
	family := job.Conn.Family
	when := write.Time.Local().Format(time.DateTime)
	if write.Family != family.Name {
		return nil, fmt.Errorf("the last write, at %s, was to a different pack (%s boards); connect that pack to undo it", when, write.Family)
	}
	wanted, identities := Wanted{}, map[protocol.ID]protocol.Identity{}
	for _, board := range write.Boards {
		wanted[board.ID], identities[board.ID] = protocol.Values{}, board.Identity()
		for _, change := range board.Changes {
			s, err := findSetting(family, string(change.Key))
			if err == nil {
				wanted[board.ID][s.Key], err = ParseRecorded(s, change.Old)
			}
			if err != nil {
				return nil, fmt.Errorf("the journal's entry of %s is damaged: %s: %w; restore the backup %s instead", when, change.Key, err, write.Backup)
			}
		}
	}
	job.Network = false
	p := &Plan{job: job, action: journal.Undo, undoes: write.Key}
	if err := p.read(ctx, slices.Sorted(maps.Keys(wanted))); err != nil {
		return nil, fmt.Errorf("cannot undo the write of %s, which may have been to a different pack: %w", when, err)
	}
	for _, t := range p.boards {
		if !t.Identity.Same(identities[t.ID]) {
			return nil, fmt.Errorf("the last write, at %s, was to a different pack: %s was %s and is %s here; connect that pack to undo it",
				when, family.Board(t.ID), identities[t.ID], t.Identity)
		}
	}
	return p, p.aim(ctx, wanted)
}

// ParseRecorded reads a value as the journal holds it.
func ParseRecorded(s protocol.Setting, text string) (protocol.Raw, error) {
	if value, err := s.Scale.ParseNumber(text); err == nil {
		return value, nil
	}
	return s.Parse(text)
}
