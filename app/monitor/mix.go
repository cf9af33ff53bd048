package monitor

import (
	"packwright/protocol"
	"slices"
	"time"
)

// This file chooses how a split reading is asked for, from what requests are
// measured to take. Every request pays the adapter's delay, so:
//
//   - while the line has room, cells and status are separate requests;
//   - on a slower line, status that is due comes with the cells;
//   - on one so slow that every round must be plain cell reads, status gets the time that they leave.

const (
	// fullLine is the share of the time, in percent, beyond which a line has no room.
	fullLine = 95
	// cellsMargin is kept from a driver's CellsEvery, for a time-out or a request that takes longer than usual.
	cellsMargin = 100 * time.Millisecond
	// oldestStatus outranks CellsEvery: a tripped protection must show, however slow the line.
	oldestStatus = 10 * time.Second
)

// costs holds moving averages of what a request takes. Each is 0 until one has been made.
type costs struct{ cells, combined time.Duration }

func (c *costs) add(asked request, took time.Duration) {
	switch asked {
	case cellsOnly:
		c.cells = average(c.cells, took)
	case cellsAndStatus:
		c.combined = average(c.combined, took)
	case wholeReading:
	}
}

// average caps a sample, since a poll that waited behind a job says little about the line.
func average(old, sample time.Duration) time.Duration {
	if old == 0 {
		return sample
	}
	return old + (min(sample, 2*old)-old)/8
}

// choose says what the poll of a board asks for.
func (p *poller) choose(t *tracked) request {
	if t.needsWhole || t.needsIdentity || !p.splits() {
		return wholeReading
	}
	if !p.crowded() {
		return cellsOnly
	}
	now, round := time.Now(), p.longestRound()
	statusDue := now.Add(round / 2).After(t.statusBeat)
	cellsCanWait := now.Add(round).Sub(t.cellsAt) <= p.cellsLimit() && !p.searchWaits(now)
	if statusDue && cellsCanWait || now.Sub(t.statusAt) > oldestStatus && now.Sub(t.cellsAt) < 3*round/2 {
		return cellsAndStatus
	}
	return cellsOnly
}

// nextBeat keeps status at one per statusEvery on average, although it can only come with a round.
func nextBeat(beat, now time.Time) time.Time {
	if now.Sub(beat).Abs() > statusEvery {
		return now.Add(statusEvery)
	}
	return beat.Add(statusEvery)
}

// crowded reports whether separate status requests would cost readings of the
// cells, and the driver has a way to spare them.
func (p *poller) crowded() bool {
	if _, combines := p.driver.(protocol.CombinedReader); !combines {
		return false
	}
	period, round := p.conn.Family.Period, p.round(p.costs.cells)
	status := round * (period / time.Millisecond) / (statusEvery / time.Millisecond)
	return round+status > period*fullLine/100
}

// cellsEveryRound reports whether a round is too long for any board to skip its plain cell read.
func (p *poller) cellsEveryRound() bool { return p.crowded() && 2*p.longestRound() > p.cellsLimit() }

// round is how long it takes to ask every board that answers once.
func (p *poller) round(cost time.Duration) (total time.Duration) {
	for _, t := range p.boards {
		if !t.needsWhole {
			total += cost
		}
	}
	return total
}

func (p *poller) longestRound() time.Duration {
	return max(p.conn.Family.Period, p.round(max(p.costs.cells, p.costs.combined)))
}

// cellsLimit is the longest time to plan between a board's plain cell reads, or 0 for a driver with no such rule.
func (p *poller) cellsLimit() time.Duration {
	if combiner, ok := p.driver.(protocol.CombinedReader); ok {
		return combiner.CellsEvery() - cellsMargin
	}
	return 0
}

// roomFor reports whether every board's plain cell read can still come in time
// if the line first spends extra on something else.
func (p *poller) roomFor(extra time.Duration, now time.Time) bool {
	if !p.crowded() {
		return true
	}
	queue := slices.DeleteFunc(slices.Clone(p.boards), func(t *tracked) bool { return t.needsWhole })
	slices.SortFunc(queue, func(a, b *tracked) int { return a.due.Compare(b.due) })
	turn := now.Add(extra)
	for _, t := range queue {
		if turn.Sub(t.cellsAt) > p.cellsLimit() {
			return false
		}
		turn = turn.Add(max(p.costs.cells, p.costs.combined))
	}
	return true
}

// searchWaits reports whether a search is due that plain cell reads can make room for.
func (p *poller) searchWaits(now time.Time) bool {
	fits := p.longestRound()+p.timeout() <= p.cellsLimit()
	return fits && p.searchDue(now, p.busySearchEvery())
}
