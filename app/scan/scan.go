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
	"time"
)

// slowBoard is a time-out so long that a silent address is not worth asking twice.
const slowBoard = 500 * time.Millisecond

// Query says what is already known. Its zero values mean Auto.
type Query struct {
	connection.Config
	Port   string
	Family *protocol.Family
	IDs    []protocol.ID
	// LastPort and LastFamily worked before, and go first.
	LastPort, LastFamily string
	// Status, if set, is told what is being tried. It is called from several goroutines.
	Status func(text string)
}

// First connects to the first port on which a board answers. It returns as
// soon as one has: [Complete] finds the rest. Its error is a [*NotFound]
// unless the search could not be made.
func First(ctx context.Context, q Query) (*connection.Conn, error) {
	conns, err := search(ctx, q, true)
	if err != nil {
		return nil, err
	}
	for _, other := range conns[1:] {
		other.Close()
	}
	return conns[0], nil
}

// All connects to every port on which a board answers.
func All(ctx context.Context, q Query) ([]*connection.Conn, error) {
	return search(ctx, q, false)
}

// Complete finds the rest of a connection's boards: those named, which must
// all answer, or else whichever do.
func Complete(ctx context.Context, conn *connection.Conn, ids []protocol.ID, progress Progress) error {
	if ids == nil {
		return Sweep(ctx, conn, progress)
	}
	var failures []error
	for _, id := range ids {
		if !slices.Contains(conn.IDs(), id) {
			_, err := conn.Hold(ctx, id)
			failures = append(failures, err)
		}
	}
	return errors.Join(failures...)
}

func search(ctx context.Context, q Query, firstOnly bool) ([]*connection.Conn, error) {
	candidates, err := q.families()
	if err != nil {
		return nil, err
	}
	names, skipped, err := q.ports(ctx)
	if err != nil {
		return nil, err
	}
	probing, stop := context.WithCancel(ctx)
	defer stop()
	conns, attempts := make([]*connection.Conn, len(names)), make([]Attempt, len(names))
	var wg sync.WaitGroup
	for i, name := range names {
		wg.Go(func() {
			if i > 0 && names[0] == q.LastPort && firstOnly {
				_ = connection.Sleep(probing, lastPortLead) // a cancelled probe ends by itself
			}
			p := prober{query: q, families: candidates, attempt: Attempt{Port: name}}
			conns[i], attempts[i] = p.run(probing), p.attempt
			if conns[i] != nil && firstOnly {
				stop()
			}
		})
	}
	wg.Wait()
	if conns = slices.DeleteFunc(conns, func(c *connection.Conn) bool { return c == nil }); len(conns) > 0 {
		return conns, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, &NotFound{Attempts: attempts, Skipped: skipped, families: candidates}
}

// lastPortLead lets the port that worked before win over another pack.
const lastPortLead = 200 * time.Millisecond

func (q Query) families() ([]*protocol.Family, error) {
	if q.Family != nil {
		if q.Family.Manual && q.Port == "" {
			return nil, fmt.Errorf("%s is never searched for, since a probe could disturb other equipment; pick its port", q.Family.Title)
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
