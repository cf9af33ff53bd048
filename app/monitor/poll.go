package monitor

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/protocol"
	"time"
)

// request is what a poll asks a board for.
type request uint8

const (
	wholeReading request = iota
	cellsOnly
	cellsAndStatus
)

// poll renews a board's cells, and as much else as the schedule says.
func (p *poller) poll(t *tracked) {
	started, asked := time.Now(), p.choose(t)
	t.due = p.nextDue(t.due)
	reading, err := p.read(t, asked)
	if err != nil {
		t.misses++
		p.failed(t, err, t.misses)
		return
	}
	took := time.Since(started)
	p.costs.add(asked, took)
	t.misses = 0
	p.answered(t)
	if asked != cellsAndStatus {
		t.cellsAt = started
	}
	if asked != cellsOnly {
		t.needsWhole, t.statusDue = false, time.Now().Add(p.conn.Family.Period)
		p.gotStatus(t, reading)
	}
	if t.Unreadable() || t.loggedUnreadable {
		p.conn.Enrol(connection.Board{ID: t.ID, Identity: t.Identity})
	}
	if t.loggedUnreadable {
		t.loggedUnreadable = false
		p.log(events.Cleared, t.ID, "Readable again")
	}
	p.logImpossible(t, reading)
	p.mu.Lock()
	defer p.mu.Unlock()
	// Where one reply holds several boards, a driver may hand out the same reading twice.
	repeated := reading.Time.Equal(t.Reading.Time)
	t.Reading, t.Stale, t.Problem, t.took = reading, false, nil, took
	if !repeated {
		t.countReading(time.Now())
		p.offer(Sample{Reading: reading, Identity: t.Identity})
	}
}

func (p *poller) read(t *tracked, asked request) (protocol.Reading, error) {
	// A whole reading can take several requests, and on a noisy line they seldom all get through at once.
	ctx := p.polling
	if t.needsWhole && errors.Is(t.Problem, protocol.ErrChecksum) {
		ctx = p.ctx // at which priority each is retried
	}
	if err := p.identify(ctx, t); err != nil {
		return protocol.Reading{}, err
	}
	if combiner, ok := p.driver.(protocol.CombinedReader); ok && asked == cellsAndStatus {
		return combiner.ReadCombined(p.polling, t.Reading)
	}
	if splitter, ok := p.driver.(protocol.SplitReader); ok && asked == cellsOnly {
		return splitter.ReadCells(p.polling, t.Reading)
	}
	return p.driver.Read(ctx, t.ID)
}

func (p *poller) identify(ctx context.Context, t *tracked) error {
	if !t.needsIdentity {
		return nil
	}
	identity, err := p.driver.Identify(ctx, t.ID)
	if err != nil {
		return err
	}
	board := connection.Board{ID: t.ID, Identity: identity}
	if t.Unreadable() {
		board.Unreadable = t.Problem
	}
	p.conn.Enrol(board)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.identified(t, identity)
	t.needsIdentity, t.misses = false, 0
	return nil
}

func (p *poller) pollStatus(t *tracked) {
	splitter, _ := p.driver.(protocol.SplitReader)
	p.statusWasLast, t.statusDue = true, p.nextDue(t.statusDue)
	reading, err := splitter.ReadStatus(p.polling, t.Reading)
	if err != nil {
		t.statusMisses++
		p.failed(t, err, t.statusMisses)
		return
	}
	// An alarm is put down to a cell, so the cells must be no older than the alarm.
	if p.raisesAlarm(t.Reading, reading) {
		if renewed, err := splitter.ReadCells(p.polling, reading); err == nil {
			reading = renewed
		}
	}
	p.gotStatus(t, reading)
	p.mu.Lock()
	defer p.mu.Unlock()
	t.Reading = reading
}

func (p *poller) gotStatus(t *tracked, reading protocol.Reading) {
	t.statusMisses, t.statusAt = 0, time.Now()
	t.statusBeat = nextBeat(t.statusBeat, t.statusAt)
	p.logChanges(t.Reading, reading)
}

// answered notes that a board is there, whatever it said.
func (p *poller) answered(t *tracked) {
	p.heardAt = time.Now()
	if t.lost {
		t.lost = false
		p.log(events.Regained, t.ID, "Answers again")
	}
}

func (p *poller) failed(t *tracked, err error, inARow int) {
	switch {
	case errors.Is(err, protocol.ErrPortLost) || p.ctx.Err() != nil: // not the board's doing
	case unreadable(err):
		p.markUnreadable(t, err)
	default:
		p.missed(t, err, inARow)
	}
}

// markUnreadable keeps a board on the list, and takes its old reading off the screen.
func (p *poller) markUnreadable(t *tracked, err error) {
	const retryEvery = time.Second
	p.answered(t)
	p.conn.Enrol(connection.Board{ID: t.ID, Identity: t.Identity, Unreadable: err})
	if !t.loggedUnreadable {
		t.loggedUnreadable = true
		p.log(events.Raised, t.ID, "Unreadable: "+err.Error())
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	t.restart()
	t.Reading, t.Problem, t.Rate = protocol.Reading{}, err, 0
	t.misses, t.statusMisses, t.due = 0, 0, time.Now().Add(retryEvery)
	p.offer(Sample{Reading: Placeholder(t.ID, err), Unreadable: true})
}

func (p *poller) missed(t *tracked, err error, inARow int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if inARow < staleAfter {
		if !t.Unreadable() { // one lost reply does not make it readable
			t.Problem = err
		}
		return
	}
	t.restart()
	t.Problem, t.Rate, t.took = err, 0, 0
	if !t.lost {
		t.lost = true
		p.log(events.Lost, t.ID, lossText(err))
	}
	// Most silences are short, so the first retries come soon.
	if inARow < staleAfter+quickRetries {
		t.due = time.Now().Add(2 * p.conn.Family.Period)
		return
	}
	t.due = time.Now().Add(p.lostRetry())
}

// lossText leaves out which request met a silence, since that is only chance.
func lossText(err error) string {
	if errors.Is(err, protocol.ErrTimeout) {
		return "Stopped answering"
	}
	return "Stopped answering: " + err.Error()
}
