package change

import (
	"context"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
)

// Search says where to look for the pack that is to be changed.
type Search struct {
	scan.Query
	Home home.Dir
	// Progress is told how far the search for a pack's boards is, and then how far their reading is.
	Progress settings.Progress
}

// Connect finds the only pack and the boards that were named, or all of them.
// vet can refuse its family first. The caller closes the job's connection.
func (s Search) Connect(ctx context.Context, vet func(*protocol.Family) error) (settings.Job, error) {
	conns, err := s.packs(ctx)
	if err != nil {
		return settings.Job{}, err
	}
	if len(conns) > 1 {
		defer closeAllBut(nil, conns)
		return settings.Job{}, s.several(conns)
	}
	conn := conns[0]
	err = vet(conn.Family)
	if err == nil {
		err = scan.Complete(ctx, conn, s.IDs, s.Progress.Tell)
	}
	if err != nil {
		conn.Close()
		return settings.Job{}, err
	}
	if s.IDs != nil {
		meetNeighbour(ctx, conn)
	}
	return s.job(conn), nil
}

func (s Search) packs(ctx context.Context) ([]*connection.Conn, error) {
	return scan.All(ctx, s.Query)
}

func (s Search) job(conn *connection.Conn) settings.Job {
	return settings.Job{Conn: conn, Home: s.Home, Network: s.IDs == nil, Progress: s.Progress}
}

func (s Search) several(conns []*connection.Conn) error {
	several := &settings.SeveralPacks{}
	for _, conn := range conns {
		several.Ports = append(several.Ports, conn.Port())
		several.Packs = append(several.Packs, Where(s.job(conn)))
	}
	return several
}

func closeAllBut(kept *connection.Conn, conns []*connection.Conn) {
	for _, conn := range conns {
		if conn != kept {
			conn.Close()
		}
	}
}

// meetNeighbour identifies one more board, by which the journal can tell the
// pack after the changed board has been replaced. Looking for all would take seconds.
func meetNeighbour(ctx context.Context, conn *connection.Conn) {
	boards := conn.Boards()
	if len(boards) != 1 || boards[0].Identity.Serial == "" {
		return
	}
	id := boards[0].ID - 1
	if boards[0].ID <= max(conn.Family.Addresses.First, 1) {
		id = boards[0].ID + 1
	}
	if conn.Driver().Probe(protocol.WithPriority(ctx, protocol.Search), id) == nil {
		_, _ = conn.Hold(ctx, id) // the change does not need it
	}
}
