package scan

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/phrase"
	"packwright/protocol"
	"packwright/protocol/port"
	"strings"
	"sync"
	"time"
)

// Pack is the boards that answered on one port.
type Pack struct {
	Port   string
	Family *protocol.Family
	Boards []connection.Board
}

// PackOf describes a connection's boards, as far as they are known.
func PackOf(conn *connection.Conn) Pack {
	return Pack{Port: conn.Port(), Family: conn.Family, Boards: conn.Boards()}
}

// IDs lists the boards' IDs.
func (p Pack) IDs() []protocol.ID {
	ids := make([]protocol.ID, len(p.Boards))
	for i, board := range p.Boards {
		ids[i] = board.ID
	}
	return ids
}

// String gives "COM4: Tiny AFE, modules 1-3".
func (p Pack) String() string {
	return fmt.Sprintf("%s: %s, %s", p.Port, p.Family.Title, connection.NameBoards(p.Family, p.IDs()))
}

// Query narrows a query to this pack.
func (p Pack) Query(q Query) Query {
	q.Port, q.Family = p.Port, p.Family
	return q
}

// Elsewhere is what a search saw on the ports that it did not connect to.
type Elsewhere struct {
	Packs []Pack
	// Unclear holds the ports that did not open, and those where something answered that cannot be read.
	Unclear []Attempt
	// Silent ports had no board at any family's usual addresses, nor at any
	// address of the family that was found or, in a thorough search, of any family.
	Silent []string
	// Unfinished ports were still being searched.
	Unfinished []string
}

// Ambiguous reports whether a pack, sound or not, answered on another port.
func (e Elsewhere) Ambiguous() bool {
	for _, a := range e.Unclear {
		if a.Answered || a.garbled {
			return true
		}
	}
	return len(e.Packs) > 0
}

// Notes says what a user should know of the other ports, a sentence each.
func (e Elsewhere) Notes() []string {
	var notes []string
	for _, pack := range e.Packs {
		notes = append(notes, fmt.Sprintf("There is another pack on %s.", pack))
	}
	for _, a := range e.Unclear {
		if a.Err != nil {
			notes = append(notes, fmt.Sprintf("%s could not be searched for another pack: %v.", a.Port, a.Err))
		} else {
			notes = append(notes, fmt.Sprintf("Something answers on %s too. %s.",
				a.Port, phrase.Capital(strings.Join(a.Heard, "; "))))
		}
	}
	return notes
}

// Others is the search of the other ports, which goes on after the first pack is found.
type Others struct {
	stop     context.CancelFunc
	done     chan struct{} // closed once every port but the first pack's is free
	reporter *reporter

	mu    sync.Mutex
	ports []otherPort
	first *connection.Conn
}

// otherPort is one port's part in a search.
type otherPort struct {
	attempt Attempt
	conn    *connection.Conn
	ended   bool
}

// FirstAndOthers is [First], and goes on to look for packs on the other ports.
// That does not end with ctx, but by itself within seconds, or with [Others.Stop].
func FirstAndOthers(ctx context.Context, q Query) (*connection.Conn, *Others, error) {
	s, err := newSearch(ctx, q)
	if err != nil {
		return nil, nil, err
	}
	defer s.reporter.end()
	life, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, stop)()
	o := &Others{stop: stop, done: make(chan struct{}), reporter: s.reporter, ports: make([]otherPort, len(s.ports))}
	found := make(chan struct{})
	var probing sync.WaitGroup
	for i, name := range s.ports {
		o.ports[i].attempt.Port = name
		probing.Go(func() {
			if i > 0 && s.ports[0] == q.LastPort {
				_ = connection.Sleep(life, lastPortLead) // a cancelled probe ends by itself
			}
			conn, attempt := s.probe(life, name)
			if o.record(i, conn, attempt) {
				s.firstFamily.Store(conn.Family)
				close(found)
			} else if conn != nil {
				_ = Sweep(life, conn, nil) // the boards that it found until then still count
				conn.Close()
			}
		})
	}
	go func() {
		defer close(o.done)
		defer stop()
		probing.Wait()
	}()
	select {
	case <-found:
	case <-o.done:
	}
	if o.first != nil {
		return o.first, o, nil
	}
	attempts := make([]Attempt, len(o.ports))
	for i, p := range o.ports {
		attempts[i] = p.attempt
	}
	return nil, nil, s.notFound(ctx, attempts)
}

// record notes how the search of a port ended, and reports whether it found the first pack.
func (o *Others) record(i int, conn *connection.Conn, attempt Attempt) (isFirst bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.ports[i] = otherPort{attempt: attempt, conn: conn, ended: !errors.Is(attempt.Err, context.Canceled)}
	if conn == nil || o.first != nil {
		return false
	}
	o.first = conn
	return true
}

// Wait returns what is on the other ports. If ctx ends first, it returns what is known by then.
func (o *Others) Wait(ctx context.Context) Elsewhere { return o.Follow(ctx, func(int, int) {}) }

// Follow is [Others.Wait], and tells progress how far the search is for as long as it goes on.
func (o *Others) Follow(ctx context.Context, progress Progress) Elsewhere {
	const tellEvery = 200 * time.Millisecond
	for {
		select {
		case <-o.done:
			return o.known()
		case <-ctx.Done():
			return o.known()
		case <-time.After(tellEvery):
			progress(o.reporter.slowest())
		}
	}
}

func (o *Others) known() Elsewhere {
	o.mu.Lock()
	defer o.mu.Unlock()
	var e Elsewhere
	for _, p := range o.ports {
		switch a := p.attempt; {
		case p.conn == o.first, errors.Is(a.Err, port.ErrMissing):
		case p.conn != nil:
			e.Packs = append(e.Packs, PackOf(p.conn))
		case a.pack != nil:
			e.Packs = append(e.Packs, *a.pack)
		case !p.ended:
			e.Unfinished = append(e.Unfinished, a.Port)
		case a.Err != nil || len(a.Heard) > 0:
			e.Unclear = append(e.Unclear, a)
		default:
			e.Silent = append(e.Silent, a.Port)
		}
	}
	return e
}

// Stop ends the search, and waits until the other ports are free.
func (o *Others) Stop() {
	o.stop()
	<-o.done
}
