package monitor

import (
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
	"time"
)

const (
	// statusEvery keeps status at 2 Hz on a line too full to carry it with every reading.
	statusEvery = 475 * time.Millisecond
	// searchEvery spaces out the probes of empty addresses.
	searchEvery = 400 * time.Millisecond
	// busySearchEvery is the same on a line with no time to spare.
	busySearchEvery = 2 * time.Second
	// longestNap bounds how long a new board or a resume goes unnoticed.
	longestNap = 50 * time.Millisecond
)

// step does the most pressing thing on the line, or waits until there is one.
// Cells come first. Status gets what it needs for 2 Hz, and all spare time.
func (p *poller) step() {
	now := time.Now()
	next := p.earliest(func(t *tracked) (time.Time, bool) { return t.due, true })
	cellsDue := next != nil && !next.due.After(now)
	oldest := p.earliest(func(t *tracked) (time.Time, bool) { return t.statusAt, p.splits() && !t.needsWhole })
	spare := p.earliest(func(t *tracked) (time.Time, bool) { return t.statusDue, p.splits() && !t.needsWhole })
	cellsTurn := cellsDue && p.statusWasLast
	p.statusWasLast = false

	switch {
	case oldest != nil && !cellsTurn && p.statusPresses(oldest, now):
		p.pollStatus(oldest)
	case p.searchDue(now, p.busySearchEvery()) && p.roomFor(p.timeout(), now):
		p.search()
	case cellsDue:
		p.poll(next)
	case spare != nil && !spare.statusDue.After(now):
		p.pollStatus(spare)
	case p.searchDue(now, searchEvery):
		p.search()
	default:
		nap := longestNap
		if next != nil {
			nap = min(nap, next.due.Sub(now))
		}
		if spare != nil {
			nap = min(nap, spare.statusDue.Sub(now))
		}
		_ = connection.Sleep(p.ctx, nap) // run checks the context
	}
}

// statusPresses reports whether a board's status must have a request of its own, ahead of any cells.
func (p *poller) statusPresses(t *tracked, now time.Time) bool {
	if now.Sub(t.statusAt) < statusEvery {
		return false
	}
	if !p.crowded() {
		return true
	}
	return p.cellsEveryRound() && !p.searchWaits(now) && p.roomFor(p.costs.cells, now)
}

func (p *poller) splits() bool {
	_, ok := p.driver.(protocol.SplitReader)
	return ok
}

func (p *poller) earliest(when func(*tracked) (time.Time, bool)) *tracked {
	var first *tracked
	var firstAt time.Time
	for _, t := range p.boards {
		if at, ok := when(t); ok && (first == nil || at.Before(firstAt)) {
			first, firstAt = t, at
		}
	}
	return first
}

// nextDue keeps the board's beat. A poll that was held up is made good by the
// next, but missed beats are not: polling is never faster than measuring.
func (p *poller) nextDue(due time.Time) time.Time {
	period, now := p.conn.Family.Period, time.Now()
	if !p.splits() || due.IsZero() {
		return now.Add(period)
	}
	if earliest := now.Add(period / 2); due.Add(period).Before(earliest) {
		return earliest
	}
	return due.Add(period)
}

// lostRetry spaces out the polls of a silent board, so that its time-outs cost
// the others less than a tenth of their rate.
func (p *poller) lostRetry() time.Duration {
	if p.allLost() {
		return p.conn.Family.Period
	}
	return max(time.Second, 15*p.timeout())
}

func (p *poller) allLost() bool {
	return !slices.ContainsFunc(p.boards, func(t *tracked) bool { return !t.lost })
}

func (p *poller) busySearchEvery() time.Duration {
	return max(busySearchEvery, 20*p.timeout())
}

func (p *poller) searchDue(now time.Time, every time.Duration) bool {
	if p.only != nil || len(p.boards) > 0 && now.Sub(p.searchedAt) < max(every, 8*p.timeout()) {
		return false
	}
	addresses, filled := p.conn.Family.Addresses, 0
	for _, t := range p.boards {
		if t.ID >= addresses.First && t.ID <= addresses.Last {
			filled++
		}
	}
	return filled <= int(addresses.Last-addresses.First)
}

// nextEmpty gives the next address to search. Every other turn goes to the
// lowest empty one, where a new board most likely is.
func (p *poller) nextEmpty() protocol.ID {
	empty := slices.DeleteFunc(p.conn.Family.Addresses.Searched(), func(id protocol.ID) bool {
		_, filled := p.find(id)
		return filled
	})
	p.searches++
	if p.searches%2 == 1 {
		return empty[0]
	}
	return empty[p.searches/2%len(empty)]
}
