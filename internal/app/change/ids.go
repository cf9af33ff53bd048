package change

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/monitor"
	"packwright/app/settings"
	"packwright/protocol"
)

// SetID proposes to give a board a new ID.
func SetID(job settings.Job, from, to protocol.ID) (*Proposal, error) {
	family := job.Conn.Family
	if err := errors.Join(job.CheckPack(), maintenance.CheckRenumbering(family, from, to)); err != nil {
		return nil, err
	}
	p := propose(job, fmt.Sprintf("Change the ID of %s to %d", family.Board(from), to), "Set ID", from)
	p.Warnings = []string{"The pack's own controller will find it at the new ID only."}
	if from == protocol.FactoryID {
		p.Title = fmt.Sprintf("Is exactly one %s connected, to be given ID %d", family.Noun, to)
		p.Warnings = []string{FactoryWarning(family)}
	}
	p.send = func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		return maintenance.SetID(ctx, job, from, to)
	}
	return p, nil
}

// FactoryWarning says why a board from the factory must be alone on the line to get its ID.
func FactoryWarning(family *protocol.Family) string {
	return fmt.Sprintf("A command to ID 0 renumbers every %s on the line, also any that cannot be heard.", family.Noun)
}

// Assign is [SetID] for the next factory board of an assignment, which running it brings up to date.
func Assign(
	job settings.Job, assignment *maintenance.Assignment, to protocol.ID, polling *monitor.Monitor,
) (*Proposal, error) {
	p, err := SetID(job, protocol.FactoryID, to)
	if err != nil {
		return nil, err
	}
	p.Pauses = polling
	p.send = func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		return assignment.Assign(ctx, job, to)
	}
	return p, nil
}

// SetID opens the search's port, on which nothing need answer, and is then [SetID].
// The caller closes the proposal's connection.
func (s Search) SetID(ctx context.Context, from, to protocol.ID) (*Proposal, error) {
	conn, err := connection.Open(ctx, s.Config, s.Port, s.Family)
	if err != nil {
		return nil, err
	}
	if from != protocol.FactoryID {
		_, _ = conn.Hold(ctx, from) // for the question; the change looks again, and says what it misses
	}
	p, err := SetID(settings.Job{Conn: conn, Home: s.Home}, from, to)
	if err != nil {
		conn.Close()
	}
	return p, err
}

// CheckNetwork is [maintenance.CheckNetwork] on a line that is being polled.
func CheckNetwork(ctx context.Context, job settings.Job, polling *monitor.Monitor) (maintenance.Survey, error) {
	defer pause(polling)()
	return maintenance.CheckNetwork(ctx, job.Conn, job.Progress)
}

// pause takes nil for a line that is not polled.
func pause(polling *monitor.Monitor) (resume func()) {
	if polling == nil {
		return func() {}
	}
	paused := polling.Paused()
	polling.SetPaused(true)
	return func() { polling.SetPaused(paused) }
}
