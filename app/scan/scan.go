// Package scan finds the ports that have boards, their family and their IDs.
// It sends only read requests.
package scan

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Query says what is already known. Its zero values mean Auto.
type Query struct {
	connection.Config
	Port   string
	Family *protocol.Family
	IDs    []protocol.ID
	// LastPort and LastFamily worked before, and go first.
	LastPort, LastFamily string
	// Thorough gives the other ports the whole search also after a pack has been found, as a change needs.
	Thorough bool
	// Status, if set, is told what is being tried. It is called from several goroutines.
	Status func(text string)
	// Progress is Status in parts, and is also told of each address.
	Progress func(Step)
}

// First connects to the first port on which a board answers. It returns as
// soon as one has: [Complete] finds the rest. Its error is a [*NotFound]
// unless the search could not be made.
func First(ctx context.Context, q Query) (*connection.Conn, error) {
	conn, others, err := FirstAndOthers(ctx, q)
	if err != nil {
		return nil, err
	}
	others.Stop()
	return conn, nil
}

// All connects to every port on which a board answers.
func All(ctx context.Context, q Query) ([]*connection.Conn, error) {
	return each(ctx, q, func(*connection.Conn) {})
}

// Survey finds all the boards on every port, and returns their connections
// closed. As soon as a port has shown its first board, sweeping is asked where
// to report progress. Then found gets the port's boards, with the error of
// named ones that are silent. Each port calls them on a goroutine of its own.
func Survey(
	ctx context.Context, q Query, sweeping func(*connection.Conn) Progress, found func(*connection.Conn, error),
) ([]*connection.Conn, error) {
	var mu sync.Mutex
	var failure error
	conns, err := each(ctx, q, func(conn *connection.Conn) {
		defer conn.Close()
		err := Complete(ctx, conn, q.IDs, sweeping(conn))
		if err == nil || protocol.IsLineFault(err) {
			found(conn, err)
			return
		}
		mu.Lock()
		defer mu.Unlock()
		failure = errors.Join(failure, err)
	})
	if err != nil {
		return nil, err
	}
	return conns, failure
}

// each is [All], and calls found with each connection as soon as it is made,
// on a goroutine of that port's own.
func each(ctx context.Context, q Query, found func(*connection.Conn)) ([]*connection.Conn, error) {
	s, err := newSearch(ctx, q)
	if err != nil {
		return nil, err
	}
	conns, attempts := make([]*connection.Conn, len(s.ports)), make([]Attempt, len(s.ports))
	var probing sync.WaitGroup
	for i, name := range s.ports {
		probing.Go(func() {
			conns[i], attempts[i] = s.probe(ctx, name)
			if conns[i] != nil {
				found(conns[i])
			}
		})
	}
	probing.Wait()
	conns = slices.DeleteFunc(conns, func(c *connection.Conn) bool { return c == nil })
	if len(conns) == 0 {
		return nil, s.notFound(ctx, attempts)
	}
	return conns, nil
}

// search is what the probers of all ports share.
type search struct {
	query          Query
	families       []*protocol.Family
	ports, skipped []string
	plan           []turn
	reporter       *reporter
	// firstFamily is set once a pack has been found, if the other ports are only to be glanced at.
	firstFamily atomic.Pointer[protocol.Family]
}

func newSearch(ctx context.Context, q Query) (*search, error) {
	candidates, err := q.families()
	if err != nil {
		return nil, err
	}
	ports, skipped, err := q.ports(ctx)
	if err != nil {
		return nil, err
	}
	plan := q.plan(candidates)
	return &search{
		query: q, families: candidates, ports: ports, skipped: skipped,
		plan: plan, reporter: newReporter(q, plan, len(ports)),
	}, nil
}

func (s *search) notFound(ctx context.Context, attempts []Attempt) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return &NotFound{Attempts: attempts, Skipped: s.skipped, families: s.families, picked: s.query.Port != ""}
}

// lastPortLead lets the port that worked before win over another pack.
const lastPortLead = 200 * time.Millisecond

func (q Query) families() ([]*protocol.Family, error) {
	if q.Family != nil {
		if q.Family.Manual && q.Port == "" {
			return nil, fmt.Errorf(
				"%s is never searched for, since a probe could disturb other equipment; pick its port", q.Family.Title)
		}
		return []*protocol.Family{q.Family}, connection.CheckIDs(q.Family, q.IDs)
	}
	candidates := slices.DeleteFunc(families.All(), func(f *protocol.Family) bool {
		return f.Manual || connection.CheckIDs(f, q.IDs) != nil
	})
	if len(candidates) == 0 {
		return nil, fmt.Errorf("no board family has the IDs %s", connection.FormatIDs(q.IDs))
	}
	return toFront(candidates, func(f *protocol.Family) bool { return f.Name == q.LastFamily }), nil
}

func (q Query) ports(ctx context.Context) (names, skipped []string, err error) {
	if q.Port != "" {
		return []string{q.Port}, nil, nil
	}
	listed, err := q.Ports.List(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, p := range listed {
		if q.MayProbe(p) {
			names = append(names, p.Name)
		} else {
			skipped = append(skipped, p.Name)
		}
	}
	return toFront(names, func(name string) bool { return name == q.LastPort }), skipped, nil
}

func toFront[T any](list []T, wanted func(T) bool) []T {
	if i := slices.IndexFunc(list, wanted); i > 0 {
		return slices.Concat(list[i:i+1], list[:i], list[i+1:])
	}
	return list
}
