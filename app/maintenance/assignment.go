package maintenance

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
)

// Assignment numbers factory boards one at a time. It remembers the IDs given
// out, since those boards are unplugged again before the next is connected.
type Assignment struct {
	// Taken lists the boards that had an ID at the start, then those assigned since.
	Taken []connection.Board
}

// IDs lists the taken IDs in order.
func (a *Assignment) IDs() []protocol.ID {
	return slices.Sorted(slices.Values(Survey{Boards: a.Taken}.IDs()))
}

// Next gives the lowest free ID.
func (a *Assignment) Next(family *protocol.Family) (id protocol.ID, ok bool) {
	for _, id := range family.Addresses.Searched() {
		if !slices.Contains(a.IDs(), id) {
			return id, true
		}
	}
	return 0, false
}

// FreeID gives the lowest ID at which nothing has been heard, not even garbled.
func FreeID(conn *connection.Conn) (id protocol.ID, ok bool) {
	heard := Assignment{Taken: conn.Boards()}
	for _, id := range conn.Garbled() {
		heard.Taken = append(heard.Taken, connection.Board{ID: id})
	}
	return heard.Next(conn.Family)
}

// Assign is [SetID] for the next factory board. It refuses an ID that is taken.
func (a *Assignment) Assign(ctx context.Context, job settings.Job, to protocol.ID) (journal.Entry, error) {
	if at := slices.IndexFunc(a.Taken, func(b connection.Board) bool { return b.ID == to }); at >= 0 {
		return journal.Entry{}, fmt.Errorf("ID %d is taken by the %s with %s; pick a free ID",
			to, job.Conn.Family.Noun, a.Taken[at].Identity)
	}
	entry, err := SetID(ctx, job, protocol.FactoryID, to)
	if entry.OK() {
		a.Taken = append(a.Taken, connection.Board{ID: to, Identity: entry.Boards[0].Identity()})
	}
	return entry, err
}
