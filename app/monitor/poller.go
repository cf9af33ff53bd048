package monitor

import (
	"context"
	"errors"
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
	statusWasLast bool
	searches      int
	searchedAt    time.Time
	rosterAt      time.Time
	heardAt       time.Time
}

func (p *poller) run() {
	defer close(p.done)
	p.polling = protocol.WithPriority(p.ctx, protocol.Poll)
	p.driver, p.searchedAt, p.heardAt = p.conn.Driver(), time.Now(), time.Now()
	for p.conn.Await(p.ctx) == nil && p.ctx.Err() == nil {
		if p.Paused() {
			p.doubtAll()
			_ = connection.Sleep(p.ctx, longestNap) // the loop checks the context
			continue
		}
		if driver := p.conn.Driver(); driver != p.driver {
			p.driver = driver
			p.doubtAll()
		}
		if time.Since(p.rosterAt) >= longestNap {
			p.followRoster()
		}
		if p.allStale() && time.Since(p.heardAt) > reopenAfter {
			p.conn.Reopen(p.ctx)
			p.heardAt = time.Now()
			continue
		}
		p.step()
	}
}

// doubtAll starts every board afresh: while nobody looked, they may have been exchanged.
func (p *poller) doubtAll() {
	p.heardAt = time.Now()
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, t := range p.boards {
		t.Stale, t.needsWhole, t.needsIdentity, t.due, t.countedSince = true, true, true, time.Time{}, time.Time{}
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
		if at := slices.IndexFunc(p.boards, func(t *tracked) bool { return t.ID == id }); at >= 0 {
			boards[i] = p.boards[at]
		} else {
			boards[i] = &tracked{Board: Board{ID: id, Stale: true}, needsWhole: true}
		}
		if at := slices.IndexFunc(roster, func(b connection.Board) bool { return b.ID == id }); at >= 0 {
			p.identified(boards[i], roster[at].Identity)
		} else {
			boards[i].needsIdentity = true
		}
	}
	p.boards = boards
}

// identified notes who a board is. Another board's reading must not be shown as its own.
func (p *poller) identified(t *tracked, identity protocol.Identity) {
	if t.HasReading() && !identity.Same(t.Identity) {
		p.conn.Events.Add(events.Found, p.conn.Family.Board(t.ID), "A different board answers at this ID now")
		t.Reading, t.Stale, t.needsWhole = protocol.Reading{}, true, true
	}
	t.Identity = identity
}

func (p *poller) poll(t *tracked) {
	t.due = p.nextDue(t.due)
	whole := t.needsWhole
	reading, err := p.read(t)
	if err != nil {
		t.misses++
		p.missed(t, err, t.misses)
		return
	}
	now := time.Now()
	t.misses, p.heardAt = 0, now
	if whole {
		t.needsWhole, t.statusMisses, t.statusAt, t.statusDue = false, 0, now, now.Add(p.conn.Family.Period)
	}
	if t.lost {
		t.lost = false
		p.conn.Events.Add(events.Regained, p.conn.Family.Board(t.ID), "Answers again")
	}
	if whole || !p.splits() {
		logChanges(p.conn.Events, p.conn.Family, t.Reading, reading)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	t.Reading, t.Stale, t.Problem = reading, false, nil
	t.countReading(now)
	for _, feed := range p.feeds {
		feed.offer(reading)
	}
}

func (p *poller) read(t *tracked) (protocol.Reading, error) {
	if t.needsIdentity {
		identity, err := p.driver.Identify(p.polling, t.ID)
		if err != nil {
			return protocol.Reading{}, err
		}
		p.conn.Enrol(connection.Board{ID: t.ID, Identity: identity})
		p.mu.Lock()
		p.identified(t, identity)
		p.mu.Unlock()
		t.needsIdentity, t.misses = false, 0
	}
	if split, ok := p.driver.(protocol.SplitReader); ok && !t.needsWhole {
		return split.ReadCells(p.polling, t.Reading)
	}
	return p.driver.Read(p.polling, t.ID)
}

func (p *poller) pollStatus(t *tracked) {
	split, _ := p.driver.(protocol.SplitReader)
	p.statusWasLast, t.statusDue = true, p.nextDue(t.statusDue)
	reading, err := split.ReadStatus(p.polling, t.Reading)
	if err != nil {
		t.statusMisses++
		p.missed(t, err, t.statusMisses)
		return
	}
	t.statusMisses, t.statusAt = 0, time.Now()
	logChanges(p.conn.Events, p.conn.Family, t.Reading, reading)
	p.mu.Lock()
	defer p.mu.Unlock()
	t.Reading = reading
}

func (p *poller) missed(t *tracked, err error, inARow int) {
	if errors.Is(err, protocol.ErrPortLost) || p.ctx.Err() != nil {
		return // not the board's doing
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	t.Problem = err
	if inARow < staleAfter && !errors.Is(err, protocol.ErrImplausible) {
		return
	}
	t.Stale, t.Rate, t.countedSince, t.needsWhole, t.needsIdentity = true, 0, time.Time{}, true, true
	if !t.lost {
		t.lost = true
		p.conn.Events.Add(events.Lost, p.conn.Family.Board(t.ID), "Stopped answering: "+err.Error())
	}
	// Most silences are short, so the first retries come soon.
	if inARow < staleAfter+quickRetries {
		t.due = time.Now().Add(2 * p.conn.Family.Period)
		return
	}
	t.due = time.Now().Add(p.staleRetry())
}

// search tries one empty address, so that a board added later shows up.
func (p *poller) search() {
	id := p.nextEmpty()
	defer func() { p.searchedAt = time.Now() }()
	if p.driver.Probe(protocol.WithPriority(p.ctx, protocol.Search), id) != nil {
		return
	}
	if identity, err := p.driver.Identify(p.polling, id); err == nil {
		p.conn.Enrol(connection.Board{ID: id, Identity: identity})
		p.conn.Events.Add(events.Found, p.conn.Family.Board(id), "Found")
		p.followRoster()
	}
}
