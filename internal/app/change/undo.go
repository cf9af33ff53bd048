package change

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"time"
)

// Undo proposes to put back what the last write to the connected pack replaced,
// on the named boards or, for nil, on all. All of its boards must have been looked for.
func Undo(ctx context.Context, job settings.Job, named []protocol.ID) (*Proposal, error) {
	job.Others = nil // the journal says that this pack is meant
	plan, err := settings.PrepareLastUndo(ctx, job, named)
	if err != nil {
		return nil, err
	}
	p := Write(job, plan)
	p.Title, p.Verb = "Undo the last write", "Undo"
	p.Notes = []string{"This puts back what was replaced at " + plan.Undoes().When() + "."}
	return p, nil
}

// Undo finds the pack, and is then [Undo]. Of several packs it takes the one
// that was written last. The caller closes the proposal's connection.
func (s Search) Undo(ctx context.Context) (*Proposal, error) {
	last, err := settings.LastWrite(s.Home)
	if err != nil {
		return nil, err
	}
	found, err := s.packsForUndo(ctx, last)
	if err != nil {
		return nil, err
	}
	var proposals []*Proposal
	var failures []error
	for _, conn := range found.conns {
		p, err := s.undoOn(ctx, conn, last)
		if err != nil {
			failures = append(failures, err)
			continue
		}
		proposals = append(proposals, p)
	}
	chosen := writtenLast(proposals, failures)
	// A pack that cannot be seen may have been written later, unless this one has the last write of all.
	if chosen != nil && (!found.hidden || chosen.Plan.Undoes().Key == last.Key) {
		closeAllBut(chosen.Job.Conn, found.conns)
		return chosen, nil
	}
	defer closeAllBut(nil, found.conns)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case found.hidden:
		return nil, found.several
	case len(found.conns) == 1 || len(proposals) == 0 && allNothing(failures):
		return nil, failures[0]
	default:
		return nil, found.several
	}
}

// packsForUndo also asks the IDs that the last write reached, if a search would not.
func (s Search) packsForUndo(ctx context.Context, last journal.Entry) (candidates, error) {
	family, err := families.Named(last.Family)
	if err != nil {
		return candidates{}, err
	}
	s.LastFamily, s.LastPort = last.Family, last.Port
	if s.IDs == nil && len(unsearched(family, last)) > 0 {
		byID := s
		byID.IDs = last.IDs()
		found, err := byID.packs(ctx)
		if err == nil {
			return found, nil
		}
	}
	found, err := s.packs(ctx)
	if err != nil {
		return candidates{}, fmt.Errorf("the last write was to %s of a %s pack: %w",
			connection.NameBoards(family, last.IDs()), family.Title, err)
	}
	return found, nil
}

func unsearched(family *protocol.Family, write journal.Entry) []protocol.ID {
	if write.Family != family.Name {
		return nil
	}
	return slices.DeleteFunc(write.IDs(), func(id protocol.ID) bool { return id <= family.Addresses.Last })
}

func (s Search) undoOn(ctx context.Context, conn *connection.Conn, last journal.Entry) (*Proposal, error) {
	for _, id := range slices.Concat(s.IDs, unsearched(conn.Family, last)) {
		_, _ = conn.Hold(ctx, id) // the undo names one that is silent, if it needs it
	}
	// Looking for every board takes seconds, and mostly the last write of all is the one to undo.
	if s.holdsNewest(ctx, conn, last) {
		p, err := Undo(ctx, s.job(conn), s.IDs)
		if err == nil && p.Plan.Undoes().Key == last.Key && !p.Plan.NeedsForce() {
			return p, nil
		}
	}
	if settings.Supported(conn.Family) == nil {
		if err := scan.Complete(ctx, conn, nil, s.Finding.Tell); err != nil {
			return nil, err
		}
	}
	return Undo(ctx, s.job(conn), s.IDs)
}

// holdsNewest identifies the boards of the last write and of any failed one since. It reports whether all are here.
func (s Search) holdsNewest(ctx context.Context, conn *connection.Conn, last journal.Entry) bool {
	if conn.Family.Name != last.Family {
		return false
	}
	records := slices.Clone(last.Boards)
	for entry, err := range journal.Backward(s.Home) {
		if err != nil || entry.Key == last.Key {
			break
		}
		if entry.Action == journal.Write && entry.Family == last.Family && !entry.OK() {
			records = append(records, entry.Boards...)
		}
	}
	for _, record := range records {
		handle, err := conn.Hold(ctx, record.ID)
		if err != nil || !handle.Identity.Same(record.Identity()) {
			return false
		}
	}
	return true
}

// writtenLast picks the pack that the journal points to. It gives nil if that is in doubt.
func writtenLast(proposals []*Proposal, failures []error) *Proposal {
	if !allNothing(failures) || len(proposals) == 0 {
		return nil
	}
	if len(proposals) == 1 {
		return proposals[0]
	}
	when := func(p *Proposal) time.Time { return p.Plan.Undoes().Time }
	newest := slices.MaxFunc(proposals, func(a, b *Proposal) int { return when(a).Compare(when(b)) })
	// Packs with no serial numbers can claim the same write.
	claims := slices.DeleteFunc(slices.Clone(proposals), func(p *Proposal) bool {
		return !when(p).Equal(when(newest)) || errors.Is(p.Plan.Objection(), settings.ErrDoubt)
	})
	if len(claims) != 1 {
		return nil
	}
	return claims[0]
}

func allNothing(failures []error) bool {
	return !slices.ContainsFunc(failures, func(err error) bool { return !errors.Is(err, settings.ErrNothingToUndo) })
}
