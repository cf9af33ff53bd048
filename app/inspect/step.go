package inspect

import (
	"packwright/app/tally"
	"packwright/protocol"
)

// Thresholds, in mV.
const (
	// stepFrom is the least move of a board's median that counts as a change of load.
	stepFrom = 15
	// A cell's resistance is high when it moves 1.5 times as far as that, and stepExcess further.
	stepExcess = 10
)

// Step is how a board's cells moved when the load changed. It is never changed.
type Step struct {
	// Moves has an entry for each cell, negative for a sag. Typical is their median.
	Moves   []protocol.Millivolts
	Typical protocol.Millivolts

	// resistive holds the cells that moved too far, and pushed those that balancing moved.
	resistive, pushed protocol.CellSet
	// before and after are settled readings on either side.
	before, after protocol.Reading
	// origin is the reading before the first of the steps in a row that went this way.
	origin protocol.Reading
}

// Step gives the largest change of load that the board showed, or the largest
// that singled out a cell if one did. It is nil if there was none.
func (b Board) Step() *Step { return b.steps.total().telling }

// measure compares two runs of settled readings.
func measure(before, after []sample) *Step {
	first, last := before[len(before)/2].Reading, after[len(after)/2].Reading
	step := &Step{Moves: make([]protocol.Millivolts, len(first.Cells)), before: first, after: last}
	noise := make([]protocol.Millivolts, len(first.Cells))
	for i := range step.Moves {
		from, noiseBefore := settledCell(before, i)
		to, noiseAfter := settledCell(after, i)
		step.Moves[i], noise[i] = to-from, noiseBefore+noiseAfter
	}
	step.Typical = tally.Median(step.Moves)
	step.pushed = pushedByBalancing(before[0].Reading, after[len(after)-1].Reading, step.Typical < 0)
	for i := range step.Moves {
		// A restless cell gets the benefit of the doubt.
		if step.excess(i)-noise[i] >= leastExcess(step.Typical) && !step.pushed.Has(i) {
			step.resistive |= 1 << i
		}
	}
	return step
}

// leastExcess is how much further than the median a cell must move to be named.
func leastExcess(typical protocol.Millivolts) protocol.Millivolts {
	return max((abs(typical)+1)/2, stepExcess)
}

// excess is how much further than the median a cell moved.
func (s *Step) excess(index int) protocol.Millivolts {
	if s.Typical < 0 {
		return s.Typical - s.Moves[index]
	}
	return s.Moves[index] - s.Typical
}

// dilutes reports whether a later measure of a step names fewer cells only because all
// cells have gone on sinking together, as they do in the seconds after a load comes on.
func (s *Step) dilutes(earlier *Step) bool {
	lost := earlier.resistive &^ s.resistive
	for i := range s.Moves {
		if lost.Has(i) && (s.pushed.Has(i) || s.excess(i) < earlier.excess(i)-settledWithin) {
			return false
		}
	}
	return lost != 0
}

// settledCell gives a cell's voltage over a run, and how far from it a reading usually is.
func settledCell(run []sample, index int) (mv, noise protocol.Millivolts) {
	var room [longestRun]protocol.Millivolts
	all := room[:len(run)]
	for i, s := range run {
		all[i] = s.Cells[index]
	}
	mv = tally.Median(all)
	for i := range all {
		all[i] = abs(all[i] - mv)
	}
	return mv, tally.Median(all)
}

// pushedByBalancing finds the cells whose readings balancing moved the same way
// as the load. Bleeding a cell lowers its reading and raises its neighbours'.
// The direction matters, since one cell's sag may start the bleeding of all others.
func pushedByBalancing(before, after protocol.Reading, sag bool) protocol.CellSet {
	// started is 1 for a cell whose bleeding started, and -1 where it stopped.
	started := make([]int, len(before.Cells))
	for i := range started {
		started[i] = int(after.Balancing>>i&1) - int(before.Balancing>>i&1)
	}
	usual := tally.Commonest(started)
	var pushed protocol.CellSet
	for i, change := range started {
		cell := protocol.CellSet(1) << i
		lowered := change > usual
		switch {
		case change == usual:
		case lowered == sag:
			pushed |= cell
		default:
			pushed |= cell<<1 | cell>>1
		}
	}
	return pushed
}
