package change

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/port"
	"slices"
)

// Search says where to look for the pack that is to be changed.
type Search struct {
	scan.Query
	Home home.Dir
	// Finding is told how far the search for a pack's boards is, Elsewhere that of the other ports,
	// and Reading how far the reading of the boards is.
	Finding, Elsewhere, Reading settings.Progress
}

// Connect finds the only pack and the boards that were named, or all of them.
// vet can refuse its family first. The caller closes the job's connection.
func (s Search) Connect(ctx context.Context, vet func(*protocol.Family) error) (settings.Job, error) {
	s.Thorough = true
	conn, others, err := scan.FirstAndOthers(ctx, s.Query)
	if err != nil {
		return settings.Job{}, err
	}
	defer others.Stop()
	err = vet(conn.Family)
	if err == nil {
		err = scan.Complete(ctx, conn, s.IDs, s.Finding.Tell)
	}
	// Even after a failure, which may only mean that the wrong pack answered first.
	elsewhere := others.Follow(ctx, s.Elsewhere.Tell)
	if ctx.Err() != nil {
		err = ctx.Err()
	} else if len(elsewhere.Packs) > 0 || len(unclearPorts(elsewhere)) > 0 {
		err = s.several(conn, elsewhere)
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

// candidates are the packs that a change may be meant for.
type candidates struct {
	conns []*connection.Conn
	// hidden is set if yet another may be on a port that could not be searched or read.
	hidden bool
	// several is the refusal to give if nothing says which is meant.
	several *settings.SeveralPacks
}

// packs connects to every pack, for a change whose record says which is meant.
func (s Search) packs(ctx context.Context) (candidates, error) {
	s.Thorough = true
	first, others, err := scan.FirstAndOthers(ctx, s.Query)
	if err != nil {
		return candidates{}, err
	}
	elsewhere := others.Follow(ctx, s.Elsewhere.Tell)
	others.Stop()
	if err := ctx.Err(); err != nil {
		first.Close()
		return candidates{}, err
	}
	found := candidates{
		conns: []*connection.Conn{first}, hidden: len(unclearPorts(elsewhere)) > 0,
		several: s.several(first, elsewhere),
	}
	for _, pack := range elsewhere.Packs {
		conn, err := scan.First(ctx, pack.Query(s.Query))
		if err == nil {
			found.conns = append(found.conns, conn)
		} else if s.IDs == nil { // else it merely lacks those IDs
			closeAllBut(nil, found.conns)
			return candidates{}, found.several
		}
	}
	return found, nil
}

// unclearPorts picks the ports that may hold a pack although none was read: one that is busy is as likely as any.
func unclearPorts(elsewhere scan.Elsewhere) []scan.Attempt {
	return slices.DeleteFunc(slices.Clone(elsewhere.Unclear), func(a scan.Attempt) bool {
		if a.Err != nil {
			return errors.Is(a.Err, port.ErrMissing)
		}
		return !scan.Elsewhere{Unclear: []scan.Attempt{a}}.Ambiguous()
	})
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
	for _, attempt := range unclearPorts(elsewhere) {
		several.Ports = append(several.Ports, attempt.Port)
		if attempt.Err != nil {
			several.Unsearched = append(several.Unsearched, attempt.Err.Error())
		} else {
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
