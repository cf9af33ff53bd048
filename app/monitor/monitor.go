// Package monitor polls a pack and publishes what it reads: the newest state
// as a [Snapshot], and every reading through a [Feed].
package monitor

import (
	"context"
	"packwright/app/connection"
	"packwright/protocol"
	"sync"
	"time"
)

// Monitor polls the boards of one connection.
type Monitor struct {
	conn *connection.Conn
	// only lists the IDs to poll; nil means all, and keeps looking for more.
	only []protocol.ID
	stop context.CancelFunc
	done chan struct{}

	mu      sync.Mutex
	boards  []*tracked
	feeds   []*Feed
	paused  bool
	stopped bool
	// otherPack is closed and made anew each time that another pack answers.
	otherPack chan struct{}
}

// Start begins to poll the boards with the given IDs. With nil it polls every
// board that conn knows of, and looks for others now and then.
func Start(conn *connection.Conn, ids []protocol.ID) *Monitor {
	ctx, stop := context.WithCancel(context.Background())
	m := &Monitor{conn: conn, only: ids, stop: stop, done: make(chan struct{}), otherPack: make(chan struct{})}
	p := &poller{Monitor: m, ctx: ctx, members: members{}}
	p.followRoster()
	go p.run()
	return m
}

// Only gives the IDs that polling is limited to, or nil. Do not change them.
func (m *Monitor) Only() []protocol.ID { return m.only }

// Stop ends polling and closes the feeds. The connection stays open.
func (m *Monitor) Stop() {
	m.stop()
	<-m.done
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, feed := range m.feeds {
		close(feed.queue)
	}
	m.feeds, m.stopped = nil, true
}

// SetPaused stops or resumes all traffic, so that the pack can sleep.
func (m *Monitor) SetPaused(paused bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.paused = paused
}

// Paused reports whether polling is paused.
func (m *Monitor) Paused() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.paused
}

// Snapshot returns the pack as it is known now.
func (m *Monitor) Snapshot() Snapshot {
	s := Snapshot{
		Family: m.conn.Family, Port: m.conn.Port(), Time: time.Now(), Lost: m.conn.Lost(),
		Garbled: m.conn.Garbled(), Gaps: m.conn.Gaps(),
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	s.Paused = m.paused
	s.Boards = make([]Board, len(m.boards))
	round := m.measuredRound()
	for i, t := range m.boards {
		s.Boards[i] = m.publish(t, s.Lost, round, s.Time)
	}
	return s
}

// Board returns one board of a [Snapshot], at less cost. An unknown one is stale.
func (m *Monitor) Board(id protocol.ID) Board {
	lost := m.conn.Lost()
	m.mu.Lock()
	defer m.mu.Unlock()
	if t, known := m.find(id); known {
		return m.publish(t, lost, m.measuredRound(), time.Now())
	}
	return Board{ID: id, Stale: true}
}

func (m *Monitor) find(id protocol.ID) (*tracked, bool) {
	for _, t := range m.boards {
		if t.ID == id {
			return t, true
		}
	}
	return nil, false
}

func (m *Monitor) publish(t *tracked, portLost bool, round time.Duration, now time.Time) Board {
	board := t.Board
	// One unanswered request, to whichever address, may hold up a round.
	overdue := now.Sub(t.Reading.Time) > t.tooOld(round)+m.timeout()
	board.Stale = t.Stale || portLost || m.paused || overdue
	return board
}

// measuredRound adds up the boards' latest polls. A board that is waiting for its
// first is taken to need as long as the slowest.
func (m *Monitor) measuredRound() time.Duration {
	var sum, slowest time.Duration
	waiting := 0
	for _, t := range m.boards {
		sum, slowest = sum+t.took, max(slowest, t.took)
		if !t.HasReading() && t.Problem == nil {
			waiting++
		}
	}
	return max(m.conn.Family.Period, sum+time.Duration(waiting)*slowest)
}

// timeout is how long an unanswered request occupies the line.
func (m *Monitor) timeout() time.Duration { return m.conn.Timeout() }
