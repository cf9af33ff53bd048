package inspect

import (
	"fmt"
	"packwright/app/tally"
	"packwright/protocol"
	"slices"
	"time"
)

const (
	jumpWarn = 50 // mV
	// jumpContext is how long before and after a jump its cause may show: a board
	// measures its cells in turn, and reports balancing less often than cells.
	jumpContext = time.Second
	// mostRecent bounds the readings that are kept of that time.
	mostRecent = 16
)

// jumpFinder finds the moves of single cells that nothing explains.
type jumpFinder struct {
	// recent holds the readings of the last jumpContext, and one before them.
	recent []sample
	// confirmed and pending have an entry for each cell.
	confirmed []protocol.Millivolts
	pending   []jump
}

// jump is a cell's move against its board, while its cause may yet show.
type jump struct {
	size protocol.Millivolts
	at   time.Time
	// low and high are the range of the board's median around it.
	low, high protocol.Millivolts
}

// restart keeps the next reading from being compared with those before.
func (f *jumpFinder) restart() {
	for i := range f.pending {
		f.confirm(i)
	}
	f.recent = nil
}

func (f *jumpFinder) observe(s sample) {
	if f.pending == nil {
		f.confirmed, f.pending = make([]protocol.Millivolts, len(s.Cells)), make([]jump, len(s.Cells))
	}
	f.recent = append(f.recent, s)
	for len(f.recent) > mostRecent || len(f.recent) > 3 && s.Time.Sub(f.recent[1].Time) > jumpContext {
		f.recent = slices.Delete(f.recent, 0, 1)
	}
	if len(f.recent) < 2 {
		return
	}
	before := f.recent[len(f.recent)-2]
	moves := difference(s.Cells, before.Cells)
	shared := tally.Median(moves)
	low, high := f.swing()
	// Balancing current drops a voltage in the sense wires, which neighbours share.
	switched := s.Balancing ^ before.Balancing
	switched |= switched<<1 | switched>>1
	for i, move := range moves {
		f.review(i, s, switched.Has(i))
		found := jump{size: abs(move - shared), at: s.Time, low: low, high: high}
		if found.size > f.pending[i].size && !switched.Has(i) && !found.explainedByLoad() {
			f.pending[i] = found
		}
	}
}

// review drops a cell's pending jump if this reading explains it, or confirms it once none can.
func (f *jumpFinder) review(index int, s sample, balancingSwitched bool) {
	pending := &f.pending[index]
	pending.low, pending.high = min(pending.low, s.median), max(pending.high, s.median)
	switch {
	case balancingSwitched || pending.explainedByLoad():
		*pending = jump{}
	case s.Time.Sub(pending.at) >= jumpContext:
		f.confirm(index)
	}
}

// explainedByLoad allows for a reading in mid-step, in which a cell may be a
// whole step ahead of the others, and for cells that sag a little further.
func (j jump) explainedByLoad() bool {
	swing := j.high - j.low
	return swing >= stepFrom && 2*j.size < 3*swing
}

func (f *jumpFinder) confirm(index int) {
	f.confirmed[index], f.pending[index] = f.largest(index), jump{}
}

func (f *jumpFinder) largest(index int) protocol.Millivolts {
	return max(f.confirmed[index], f.pending[index].size)
}

// swing is the range of the board's median in the recent readings.
func (f *jumpFinder) swing() (low, high protocol.Millivolts) {
	for i, s := range f.recent {
		if i == 0 {
			low, high = s.median, s.median
		}
		low, high = min(low, s.median), max(high, s.median)
	}
	return low, high
}

func difference(after, before []protocol.Millivolts) []protocol.Millivolts {
	moves := slices.Clone(after)
	for i := range moves {
		moves[i] -= before[i]
	}
	return moves
}

func (j *judge) cellJumps(b subject) {
	for i, cell := range b.Cells {
		if cell.Jump < jumpWarn || j.found(b.ID, i+1, OpenWire, DeadChannel, CellResistance) {
			continue
		}
		j.add(CellJump, Warn, at(b.ID, i+1),
			fmt.Sprintf("The cell jumped by %d mV between two readings, apart from the others, "+
				"and ranged from %s to %s.",
				cell.Jump, cell.Lowest, cell.Highest),
			"Look for a loose sense wire, connector or busbar at this cell.")
	}
}
