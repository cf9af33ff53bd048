package change

import (
	"context"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
)

// Search says where to look for the pack that is to be changed.
type Search struct {
	scan.Query
	Home home.Dir
	// Reading is told how far the search for a pack's boards is, and then how far their reading is.
	Reading settings.Progress
	// Note, if set, is told of ports that could hold another pack, but could not be searched.
	Note func(sentence string)
}

// Connect finds the only pack and the boards that were named, or all of them.
// vet can refuse its family first. The caller closes the job's connection.
func (s Search) Connect(ctx context.Context, vet func(*protocol.Family) error) (settings.Job, error) {
	conn, others, err := scan.FirstAndOthers(ctx, s.Query)
	if err != nil {
		return settings.Job{}, err
	}
	defer others.Stop()
	err = vet(conn.Family)
	if err == nil {
		err = scan.Complete(ctx, conn, s.IDs, s.Reading.Tell)
	}
	// Even after a failure, which may only mean that the wrong pack answered first.
	elsewhere := s.await(ctx, others)
	if ctx.Err() != nil {
		err = ctx.Err()
	} else if elsewhere.Ambiguous() {
		err = s.several(conn, elsewhere)
	}
	if err != nil {
		conn.Close()
		return settings.Job{}, err
	}
	if s.Note != nil {
		for _, sentence := range elsewhere.Notes() {
			s.Note(sentence)
		}
	}
	if s.IDs != nil {
		meetNeighbour(ctx, conn)
	}
	return s.job(conn), nil
}

// packs connects to every pack, for a change whose record says which is meant.
// several is the refusal to give if it does not.
func (s Search) packs(ctx context.Context) (conns []*connection.Conn, several *settings.SeveralPacks, err error) {
	first, others, err := scan.FirstAndOthers(ctx, s.Query)
	if err != nil {
		return nil, nil, err
	}
	elsewhere := s.await(ctx, others)
	others.Stop()
	conns, several = []*connection.Conn{first}, s.several(first, elsewhere)
	for _, pack := range elsewhere.Packs {
		conn, err := scan.First(ctx, pack.Query(s.Query))
		if err == nil {
			conns = append(conns, conn)
		} else if s.IDs == nil { // else it merely lacks those IDs
			closeAllBut(nil, conns)
			return nil, nil, several
		}
	}
	return conns, several, nil
}

func (s Search) await(ctx context.Context, others *scan.Others) scan.Elsewhere {
	if s.Status != nil {
		s.Status("Looking for another pack")
	}
	return others.Wait(ctx)
}

func (s Search) job(conn *connection.Conn) settings.Job {
	return settings.Job{Conn: conn, Home: s.Home, Network: s.IDs == nil, Progress: s.Reading}
}

func (s Search) several(conn *connection.Conn, elsewhere scan.Elsewhere) *settings.SeveralPacks {
	several := &settings.SeveralPacks{}
	for _, pack := range append([]scan.Pack{scan.PackOf(conn)}, elsewhere.Packs...) {
		several.Ports = append(several.Ports, pack.Port)
		several.Packs = append(several.Packs, describe(s.Home, pack))
	}
	for _, attempt := range elsewhere.Unclear {
		if attempt.Err == nil {
			several.Ports = append(several.Ports, attempt.Port)
			several.Packs = append(several.Packs, "something that cannot be read on "+attempt.Port)
		}
	}
	slices.Sort(several.Ports)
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
