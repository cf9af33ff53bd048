package monitor

import (
	"context"
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/protocol"
	"slices"
	"time"
)

// reopenAfter is how long a whole line may be silent before its port is suspected.
const reopenAfter = 10 * time.Second

// poller is the monitor's goroutine.
type poller struct {
	*Monitor
	ctx           context.Context
	polling       context.Context
	driver        protocol.Driver
	costs         costs
	statusWasLast bool
	searches      int
	searchedAt    time.Time
	rosterAt      time.Time
	heardAt       time.Time
	members       members
}

func (p *poller) run() {
	defer close(p.done)
	p.polling = protocol.WithPriority(p.ctx, protocol.Poll)
	p.driver, p.searchedAt, p.heardAt = p.conn.Driver(), time.Now(), time.Now()
	for p.conn.Await(p.ctx) == nil && p.ctx.Err() == nil {
		if p.Paused() {
			p.restartAll()
			_ = connection.Sleep(p.ctx, longestNap) // the loop checks the context
			continue
		}
		if driver := p.conn.Driver(); driver != p.driver {
			p.driver, p.costs = driver, costs{}
			p.restartAll()
		}
		if time.Since(p.rosterAt) >= longestNap {
			p.followRoster()
			p.followPack()
		}
		if p.allLost() && time.Since(p.heardAt) > reopenAfter {
			p.conn.Reopen(p.ctx)
			p.heardAt = time.Now()
			continue
		}
		p.step()
	}
}

// restartAll starts every board afresh: while nobody looked, they may have been exchanged.
func (p *poller) restartAll() {
	p.heardAt = time.Now()
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, t := range p.boards {
		t.restart()
		t.due = time.Time{}
	}
}

// followRoster tracks the boards that others have found or given up.
func (p *poller) followRoster() {
	p.rosterAt = time.Now()
	roster, ids := p.conn.Boards(), p.only
	if ids == nil {
		for _, board := range roster {
			ids = append(ids, board.ID)
		}
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	boards := make([]*tracked, len(ids))
	for i, id := range ids {
		t, known := p.find(id)
		if !known {
			t = &tracked{Board: Board{ID: id, Stale: true}, needsWhole: true}
		}
		boards[i] = t
		at := slices.IndexFunc(roster, func(b connection.Board) bool { return b.ID == id })
		switch {
		case at < 0:
			t.needsIdentity = true
		case roster[at].Unreadable == nil:
			p.identified(t, roster[at].Identity)
		case !known:
			t.Identity, t.Problem, t.needsIdentity = roster[at].Identity, roster[at].Unreadable, true
		}
	}
	p.boards = boards
}

// identified notes who a board is. Another board's reading must not be shown as its own.
func (p *poller) identified(t *tracked, identity protocol.Identity) {
	if t.HasReading() && !identity.Same(t.Identity) {
		p.log(events.Found, t.ID, "A different board answers at this ID now")
		t.Reading, t.Stale, t.needsWhole = protocol.Reading{}, true, true
	}
	switch {
	case identity.Serial == t.Identity.Serial || t.Identity.Serial == "":
	case len(p.boards) == 1 && !t.needsIdentity: // it was never silent, so it has been given a new serial number
		clear(p.members)
	default:
		p.doubtMembers(t)
	}
	t.Identity = identity
}

// search tries one empty address, so that a board added later shows up.
func (p *poller) search() {
	defer func() { p.searchedAt = time.Now() }()
	board := connection.Board{ID: p.nextEmpty()}
	err := p.driver.Probe(protocol.WithPriority(p.ctx, protocol.Search), board.ID)
	if unreadable(err) { // one damaged reply can pass a weak checksum
		err = p.driver.Probe(p.polling, board.ID)
	}
	if err == nil {
		board.Identity, err = p.driver.Identify(p.polling, board.ID)
	}
	if err != nil && !unreadable(err) {
		return
	}
	board.Unreadable = err
	p.conn.Enrol(board)
	p.log(events.Found, board.ID, "Found")
	p.followRoster()
}
