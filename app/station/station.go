// Package station keeps a window connected: it searches until a pack answers,
// then polls it and keeps its history. None of its methods waits for the wire.
package station

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/history"
	"packwright/app/monitor"
	"packwright/app/scan"
	"packwright/protocol/port"
	"slices"
	"sync"
	"time"
)

const (
	listEvery = time.Second
	// searchAgainAfter spaces out searches of ports that have not changed.
	searchAgainAfter = 3 * time.Second
)

// Live is a connected pack.
type Live struct {
	Conn    *connection.Conn
	Monitor *monitor.Monitor
	History *history.History
	// Since is when the connection began.
	Since time.Time
}

// State is what the station is doing.
type State struct {
	// Active is set from Connect to Disconnect.
	Active bool
	// Live is nil until a board has answered.
	Live *Live
	// Trying says what the search is doing, and Err why the last one failed.
	Trying string
	Err    error
	// Searched of Addresses have been tried, while more boards are looked for.
	Searched, Addresses int
	// Ports is the system's latest list.
	Ports []port.Info
}

// Station is safe for use from any goroutine.
type Station struct {
	ports   port.System
	life    context.Context
	end     context.CancelFunc
	listing sync.WaitGroup

	mu      sync.Mutex
	state   State
	stop    context.CancelFunc // of the present run
	stopped chan struct{}      // closed when the last run has released its port
	// restart abandons the search in progress, when the list of ports changes.
	restart context.CancelFunc
}

// New starts to watch the list of ports.
func New(ports port.System) *Station {
	s := &Station{ports: ports, stop: func() {}, restart: func() {}, stopped: make(chan struct{})}
	close(s.stopped)
	s.life, s.end = context.WithCancel(context.Background())
	s.listing.Go(s.watchPorts)
	return s
}

// State returns the present state.
func (s *Station) State() State {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state
}

// AwaitPack waits until a pack is connected and all of its addresses have been tried.
func (s *Station) AwaitPack(ctx context.Context) (*Live, error) {
	for {
		switch state := s.State(); {
		case state.Live != nil && state.Addresses == 0:
			return state.Live, nil
		case !state.Active:
			return nil, errors.Join(errors.New("no pack is connected"), state.Err)
		}
		if err := connection.Sleep(ctx, 20*time.Millisecond); err != nil {
			return nil, err
		}
	}
}

// Connect drops any connection, and searches until the query finds a pack.
func (s *Station) Connect(q scan.Query) { s.begin(q, s.search) }

// Open is Connect for a known port and family. It needs no board to answer.
func (s *Station) Open(q scan.Query) {
	s.begin(q, func(ctx context.Context, q scan.Query) (*connection.Conn, error) {
		return connection.Open(ctx, q.Config, q.Port, q.Family)
	})
}

// Disconnect drops the connection or the search. The channel is closed once the port is free.
func (s *Station) Disconnect() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
	s.state = State{Ports: s.state.Ports}
	return s.stopped
}

// Close disconnects, and waits until the port is free.
func (s *Station) Close() {
	s.end()
	<-s.Disconnect()
	s.listing.Wait()
}

type dialer func(context.Context, scan.Query) (*connection.Conn, error)

func (s *Station) begin(q scan.Query, dial dialer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stop()
	ctx, stop := context.WithCancel(s.life)
	previous, stopped := s.stopped, make(chan struct{})
	s.state, s.stop, s.stopped = State{Active: true, Ports: s.state.Ports}, stop, stopped
	go func() {
		defer close(stopped)
		<-previous
		s.run(ctx, q, dial)
	}()
}

// update changes the state, unless the run that ctx belongs to has been dropped.
func (s *Station) update(ctx context.Context, change func(*State)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() == nil {
		change(&s.state)
	}
}

func (s *Station) run(ctx context.Context, q scan.Query, dial dialer) {
	conn, err := dial(ctx, q)
	if err != nil {
		s.update(ctx, func(state *State) { state.Active, state.Trying, state.Err = false, "", err })
		return
	}
	defer conn.Close()
	live := &Live{Conn: conn, History: history.New(conn.Family), Since: time.Now()}
	live.Monitor = monitor.Start(conn, q.IDs)
	var following sync.WaitGroup
	defer following.Wait()
	defer live.Monitor.Stop()
	feed := live.Monitor.Subscribe()
	following.Go(func() { live.History.Follow(feed) })

	s.update(ctx, func(state *State) {
		state.Live, state.Trying, state.Err, state.Addresses = live, "", nil, len(conn.Family.Addresses.Searched())
	})
	if len(conn.IDs()) > 0 {
		// A board that is missed here shows as silent, or is found later by the monitor.
		_ = scan.Complete(ctx, conn, q.IDs, func(done, total int) {
			s.update(ctx, func(state *State) { state.Searched, state.Addresses = done, total })
		})
	}
	s.update(ctx, func(state *State) { state.Searched, state.Addresses = 0, 0 })
	<-ctx.Done()
}

func (s *Station) search(ctx context.Context, q scan.Query) (*connection.Conn, error) {
	q.Status = func(text string) { s.update(ctx, func(state *State) { state.Trying = text }) }
	for ctx.Err() == nil {
		round, restart := context.WithCancel(ctx)
		s.update(ctx, func(*State) { s.restart = restart })
		conn, err := scan.First(round, q)
		if notFound := (*scan.NotFound)(nil); errors.As(err, &notFound) {
			s.update(ctx, func(state *State) { state.Trying, state.Err = "", err })
			_ = connection.Sleep(round, searchAgainAfter) // a new port cuts it short
		} else if err == nil || round.Err() == nil {
			restart()
			return conn, err
		}
		restart()
	}
	return nil, ctx.Err()
}

// watchPorts keeps the list fresh for the port picker, and notices an adapter being plugged in.
func (s *Station) watchPorts() {
	for first := true; s.life.Err() == nil; first = false {
		if listed, err := s.ports.List(s.life); err == nil {
			s.update(s.life, func(state *State) {
				if !first && !slices.Equal(listed, state.Ports) {
					s.restart()
				}
				state.Ports = listed
			})
		}
		_ = connection.Sleep(s.life, listEvery) // the loop checks the context
		// Listing can be costly, and once a pack is found nobody is waiting for an adapter.
		for waited := 0; waited < 9 && s.State().Live != nil && s.life.Err() == nil; waited++ {
			_ = connection.Sleep(s.life, listEvery)
		}
	}
}
