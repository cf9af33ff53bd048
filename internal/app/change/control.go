package change

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"slices"
	"strings"
)

// Control proposes a command for its IDs or, in a network job, for every board.
func Control(ctx context.Context, job settings.Job, command maintenance.Command) (*Proposal, error) {
	family, control := job.Conn.Family, command.Control
	command.IDs = job.Boards(command.IDs...)
	if err := job.CheckPack(); err != nil {
		return nil, err
	}
	p := propose(job, command.Title()+": "+connection.NameBoards(family, command.IDs), command.Title(), command.IDs...)
	if control.Warning != "" {
		p.Warnings = []string{control.Warning}
	}
	if control.Broadcast {
		p.Notes = []string{fmt.Sprintf("This reaches every %s on the line.", family.Noun)}
	}
	p.then = func(ctx context.Context, job settings.Job, result *Result) error {
		next, entry, err := maintenance.FollowUp(ctx, job, control, result.Entry)
		result.FollowUp, result.FollowUpTitle = entry, next.Title()
		return err
	}
	if control.Resets {
		plan, err := settings.PrepareReset(ctx, job, control, command.IDs)
		if err != nil {
			return nil, err
		}
		p.Plan = plan
		return p, nil
	}
	readOnly, err := readOnlyBoards(job, command.IDs)
	if err != nil {
		return nil, err
	}
	p.Warnings = slices.Concat(p.Warnings, job.GapWarning(), readOnly)
	p.send = func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		return maintenance.Run(ctx, job, command)
	}
	return p, nil
}

// readOnlyBoards warns of the boards that a network job must leave out. Any other job is refused for them.
func readOnlyBoards(job settings.Job, ids []protocol.ID) (warnings []string, err error) {
	var leftOut []protocol.ID
	for _, board := range job.Conn.Boards() {
		err := board.Identity.CheckAccess()
		if err == nil || !slices.Contains(ids, board.ID) {
			continue
		}
		if !job.Network {
			return nil, fmt.Errorf("%s: %w\nNothing was sent", job.Conn.Family.Board(board.ID), err)
		}
		leftOut = append(leftOut, board.ID)
	}
	return outcome.WarnOfReadOnly(job.Conn, leftOut), nil
}

// SetText proposes to change a line of text on one board, such as its serial number.
func SetText(job settings.Job, id protocol.ID, key protocol.Key, text string) (*Proposal, error) {
	family := job.Conn.Family
	job.Network = false
	_, readOnly := readOnlyBoards(job, []protocol.ID{id})
	if err := errors.Join(job.CheckPack(), maintenance.CheckText(family, key, text), readOnly); err != nil {
		return nil, err
	}
	old := ""
	for _, board := range job.Conn.Boards() {
		if board.ID == id {
			old = board.Identity.Info[key]
		}
	}
	field, _ := family.InfoField(key)
	title := fmt.Sprintf("Change the %s of %s from %q to %q", strings.ToLower(field.Label), family.Board(id), old, text)
	p := propose(job, title, field.Label, id)
	p.send = func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		return maintenance.SetText(ctx, job, id, key, text)
	}
	return p, nil
}
