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
	"sync"
	"time"
)

// awaitEvery is how often a job that waits looks at the state.
const awaitEvery = 20 * time.Millisecond

// Live is a connected pack. Another pack on the same connection gets a new one.
type Live struct {
	Conn    *connection.Conn
	Monitor *monitor.Monitor
	History *history.History
	// Since is when the pack was connected.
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
	// Tried of ToTry addresses have been tried, while Trying is set.
	Tried, ToTry int
	// Elsewhere is what Auto has seen on the other ports. LookingElsewhere is set while it searches them.
	Elsewhere        scan.Elsewhere
	LookingElsewhere bool
	// TriedElsewhere of ToTryElsewhere addresses have been tried there.
	TriedElsewhere, ToTryElsewhere int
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
	// stopLooking ends the watch on the other ports.
	stopLooking context.CancelFunc
}

// New starts to watch the list of ports.
func New(ports port.System) *Station {
	s := &Station{ports: ports, stopped: make(chan struct{})}
	s.stop, s.restart, s.stopLooking = func() {}, func() {}, func() {}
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
		if err := connection.Sleep(ctx, awaitEvery); err != nil {
			return nil, err
		}
	}
}

// Connect drops any connection, and searches until the query finds a pack.
func (s *Station) Connect(q scan.Query) {
	q.Thorough = true // a change may follow at any time
	s.begin(q, s.search)
}

// Open is Connect for a known port and family. It needs no board to answer.
func (s *Station) Open(q scan.Query) {
	s.begin(q, func(ctx context.Context, q scan.Query) (*connection.Conn, *scan.Others, error) {
		conn, err := connection.Open(ctx, q.Config, q.Port, q.Family)
		return conn, nil, err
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

// A dialer that searches also gives the search of the other ports, which goes on.
type dialer func(context.Context, scan.Query) (*connection.Conn, *scan.Others, error)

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
	conn, others, err := dial(ctx, q)
	if err != nil {
		s.update(ctx, func(state *State) { state.Active, state.Trying, state.Err = false, "", err })
		return
	}
	defer conn.Close()
	polling := monitor.Start(conn, q.IDs)
	defer polling.Stop()
	var watching sync.WaitGroup
	defer watching.Wait()
	if others != nil {
		s.update(ctx, func(state *State) { state.LookingElsewhere = true })
		watching.Go(func() { s.watchOthers(ctx, q, conn, others) })
	}
	for ctx.Err() == nil {
		s.follow(ctx, q, &Live{Conn: conn, Monitor: polling, History: history.New(conn.Family), Since: time.Now()})
	}
}

// follow finds all of a pack's boards and keeps its history, until ctx ends or another pack answers.
func (s *Station) follow(ctx context.Context, q scan.Query, live *Live) {
	conn, otherPack, feed := live.Conn, live.Monitor.OtherPack(), live.Monitor.Subscribe()
	var following sync.WaitGroup
	defer following.Wait()
	defer feed.Close()
	following.Go(func() { live.History.Follow(feed) })

	s.update(ctx, func(state *State) {
		state.Live, state.Trying, state.Err = live, "", nil
		state.Addresses = len(conn.Family.Addresses.Searched())
	})
	if len(conn.IDs()) > 0 {
		// A board that is missed here shows as silent, or is found later by the monitor.
		_ = scan.Complete(ctx, conn, q.IDs, func(done, total int) {
			s.update(ctx, func(state *State) { state.Searched, state.Addresses = done, total })
		})
	}
	s.update(ctx, func(state *State) { state.Searched, state.Addresses = 0, 0 })
	select {
	case <-ctx.Done():
	case <-otherPack:
	}
}
