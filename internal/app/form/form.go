// Package form holds the jobs behind the window's Settings tab: what a write from the form sends,
// copying a board, saving, and the comparison of all boards.
package form

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/monitor"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/internal/app/userfile"
	"packwright/protocol"
	"slices"
	"strings"
	"time"
)

// ErrNothingToWrite is the error of a write from an empty form.
var ErrNothingToWrite = errors.New("nothing has been typed or loaded, so there is nothing to write")

// Check says why a draft cannot be written while board is shown, or returns nil. It does not touch the line.
func Check(draft *settings.Draft, board settings.Board) error {
	if err := settings.Supported(draft.Family); err != nil {
		return err
	}
	if draft.Empty() {
		return ErrNothingToWrite
	}
	var problems []error
	for _, s := range draft.Family.Settings {
		if field := draft.Field(s, board); field.Typed && field.Err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", s.Label, field.Err))
		}
	}
	return errors.Join(problems...)
}

// Write proposes the loaded file with the typed values on top, for the active board or, in a network job, for all.
// What is typed is meant for every one of them, whatever the active board holds.
func Write(ctx context.Context, job settings.Job, draft *settings.Draft, active protocol.ID) (*change.Proposal, error) {
	if draft.Empty() {
		return nil, ErrNothingToWrite
	}
	typed, err := draft.Typed()
	if err != nil {
		return nil, err
	}
	file := settings.File{Family: draft.Family}
	if draft.File != nil {
		file = *draft.File
	}
	plan, err := settings.PrepareFileWith(ctx, job, file, typed, job.Boards(active))
	if err != nil {
		return nil, err
	}
	p := change.Write(job, plan)
	p.Title = "Write to " + draft.Family.Board(active)
	if job.Network {
		p.Title = "Write to all network"
	}
	return p, nil
}

// CellCount finds the setting that says how many cells a board has.
func CellCount(family *protocol.Family) (protocol.Setting, bool) {
	for _, s := range family.Settings {
		if s.Guards == protocol.GuardsCellCount {
			return s, true
		}
	}
	return protocol.Setting{}, false
}

// CanCopy reports whether there is a board to copy from and another to copy to.
func CanCopy(boards []monitor.Board) bool {
	writable := 0
	for _, board := range boards {
		if board.Identity.CheckAccess() == nil {
			writable++
		}
	}
	return writable > 1
}

// Copy proposes to give every other board the settings that source holds.
// The cell count describes a board's wiring, so it is left alone unless withCellCount is set.
func Copy(ctx context.Context, job settings.Job, source protocol.ID, withCellCount bool) (*change.Proposal, error) {
	family := job.Conn.Family
	job.Network = true
	if len(job.Boards()) < 2 {
		return nil, fmt.Errorf("there is no other %s to copy to", family.Noun)
	}
	boards, err := settings.Read(ctx, job.Conn, []protocol.ID{source}, nil)
	if err != nil {
		return nil, err
	}
	values := maps.Clone(boards[0].Values)
	var notes []string
	if count, ok := CellCount(family); ok && !withCellCount {
		delete(values, count.Key)
		notes = []string{fmt.Sprintf("%s stays as it is on each %s.", count.Label, family.Noun)}
	}
	plan, err := settings.PrepareFile(ctx, job, settings.File{Family: family, Shared: values}, job.Boards())
	if err != nil {
		return nil, err
	}
	p := change.Write(job, plan)
	p.Title, p.Verb = fmt.Sprintf("Copy the settings of %s to the others", family.Board(source)), "Copy"
	p.Notes = notes
	return p, nil
}

// Saved says where the settings went.
type Saved struct {
	userfile.Saved
	// LeftOut names the boards whose settings cannot be read, and why.
	LeftOut []string
}

// Save saves what the boards hold, read afresh, with the draft on top unless that is nil.
// A job with no connection saves the draft alone.
func Save(ctx context.Context, job settings.Job, draft *settings.Draft, path, note string) (Saved, error) {
	var saved Saved
	file := settings.File{Note: note}
	if job.Conn != nil {
		captured, err := settings.Capture(ctx, job, job.Boards(), note)
		if err != nil {
			return saved, err
		}
		file, saved.LeftOut = captured.File, slices.Concat(captured.ReadOnly, job.GapWarning())
	}
	var err error
	if draft != nil {
		file, err = draft.Over(file)
		if err != nil {
			return saved, err
		}
		file.SavedAt, file.Serials = time.Time{}, nil // it no longer says what those boards held
	}
	saved.Saved, err = userfile.Save(job.Home, path, file.Encode())
	return saved, err
}

// Matches reports whether every word of a filter is in a setting's label, group or help, or the filter is its key.
// Hyphens and spaces in those do not count, so that "overvoltage" finds "Over-voltage".
func Matches(s protocol.Setting, filter string) bool {
	if protocol.Key(strings.TrimSpace(filter)) == s.Key {
		return true
	}
	text := joined(strings.Join([]string{s.Label, s.Group, s.Help}, "\n"))
	missing := func(word string) bool { return !strings.Contains(text, joined(word)) }
	return !slices.ContainsFunc(strings.Fields(filter), missing)
}

func joined(text string) string {
	return strings.NewReplacer("-", "", " ", "").Replace(strings.ToLower(text))
}
