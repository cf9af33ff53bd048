package change

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/portname"
	"packwright/protocol"
	"slices"
)

// FinishUpdate proposes to restore the settings that a firmware update reset, on
// the named boards or, for nil, on all. Its notes compare the versions. Once it
// has run and ended well, the update is over for those boards.
func FinishUpdate(
	ctx context.Context, job settings.Job, update maintenance.Update, named []protocol.ID,
) (*Proposal, error) {
	job.Others = nil // the update says that this pack is meant
	part, err := update.Only(named)
	if err != nil {
		return nil, err
	}
	if !mayBeOn(job.Conn, part) {
		return nil, fmt.Errorf("the update was begun on %s, not %s, "+
			"and with no serial numbers these may be other boards; "+
			"connect that port, or abandon the update and restore its backup %s\nNothing was changed",
			update.Port, job.Conn.Port(), update.Backup)
	}
	rows, plan, err := part.Review(ctx, job)
	if err != nil {
		return nil, err
	}
	p := Write(job, plan)
	p.Title, p.Verb = "Restore the settings that the update changed", "Restore"
	for _, row := range rows {
		p.Notes = append(p.Notes, row.Describe(job.Conn.Family))
	}
	p.then = func(_ context.Context, job settings.Job, result *Result) error {
		switch {
		case !result.Entry.OK():
			return nil
		case !maintenance.AllAnswered(rows):
			return errors.New("not every board of the update was found again")
		default:
			return maintenance.EndUpdateOf(job.Home, part.IDs())
		}
	}
	return p, nil
}

// FinishUpdate finds the pack that was updated, and is then [FinishUpdate].
// The caller closes the proposal's connection.
func (s Search) FinishUpdate(ctx context.Context, update maintenance.Update) (*Proposal, error) {
	named := s.IDs
	part, err := update.Only(named)
	if err != nil {
		return nil, err
	}
	s.IDs, s.LastPort = part.IDs(), update.Port
	found, err := s.packs(ctx)
	if err != nil {
		return nil, err
	}
	conns := found.conns
	meant := conns
	if len(conns) > 1 || found.hidden {
		meant = slices.DeleteFunc(slices.Clone(conns), func(conn *connection.Conn) bool {
			return !updated(conn, update)
		})
	}
	if len(meant) != 1 {
		defer closeAllBut(nil, conns)
		return nil, found.several
	}
	closeAllBut(meant[0], conns)
	p, err := FinishUpdate(ctx, s.job(meant[0]), update, named)
	if err != nil {
		meant[0].Close()
	}
	return p, err
}

// mayBeOn holds boards with no serial numbers to the port on which their update began.
func mayBeOn(conn *connection.Conn, update maintenance.Update) bool {
	numbered := func(b maintenance.UpdatedBoard) bool { return b.Serial != "" }
	return slices.ContainsFunc(update.Boards, numbered) || portname.Same(update.Port, conn.Port())
}

func updated(conn *connection.Conn, update maintenance.Update) bool {
	return mayBeOn(conn, update) && slices.ContainsFunc(conn.Boards(), func(board connection.Board) bool {
		return slices.ContainsFunc(update.Boards, func(b maintenance.UpdatedBoard) bool {
			return b.ID == board.ID && b.Serial == board.Identity.Serial
		})
	})
}
