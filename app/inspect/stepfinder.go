package inspect

import (
	"packwright/protocol"
	"slices"
	"time"
)

const (
	// Readings have settled when their medians have stayed within settledWithin, in mV, for settledFor.
	// Just after a step a quarter of its size will do, since cells go on sinking under a steady load.
	settledWithin = 5
	settledFor    = 550 * time.Millisecond
	// longestRun covers settledFor at the fastest rate.
	longestRun = 7
	// measureFor is how long a step is measured afresh with each reading. A
	// board may repeat a reading that it took in mid-step, which then looks settled.
	measureFor = 2500 * time.Millisecond
	// fewestCells is the least that have a median worth the name.
	fewestCells = 3
)

// stepFinder finds the changes of load in one board's readings, in bounded memory.
type stepFinder struct {
	// run holds the newest readings that agree, and level the last run that had settled.
	run, level []sample
	// open is the step still being measured. It began at the level from, and first settled at openedAt.
	open     *Step
	from     []sample
	openedAt time.Time
	closed   stepTotal
}

// stepTotal is what is kept of any number of steps.
type stepTotal struct {
	count           int
	newest, telling *Step
	cells           [maxCells]cellSteps
}

// maxCells is as many as a [protocol.CellSet] can name.
const maxCells = 32

// cellSteps counts the steps in which a cell moved too far, and keeps the largest.
type cellSteps struct {
	count   int
	largest *Step
}

func (t *stepTotal) add(step *Step) {
	t.count++
	t.newest = step
	if t.telling == nil || step.tellsMoreThan(t.telling) {
		t.telling = step
	}
	for i := range t.cells {
		cell := &t.cells[i]
		if !step.resistive.Has(i) {
			continue
		}
		cell.count++
		if cell.largest == nil || step.tellsMoreThan(cell.largest) {
			cell.largest = step
		}
	}
}

// tellsMoreThan keeps the earlier of two like steps, which is the load coming on.
func (s *Step) tellsMoreThan(earlier *Step) bool {
	if (s.resistive == 0) != (earlier.resistive == 0) {
		return s.resistive != 0
	}
	return abs(s.Typical) > abs(earlier.Typical)+settledWithin
}

// restart keeps the next reading from being compared with those before.
func (f *stepFinder) restart() {
	f.close()
	f.run, f.level = nil, nil
}

func (f *stepFinder) observe(s sample) {
	f.extendRun(s)
	if !f.settled() || len(s.Cells) < fewestCells {
		return
	}
	if !f.remeasure(s) {
		f.close()
		f.begin(s)
	}
	f.level = append(f.level[:0], f.run...)
}

func (f *stepFinder) extendRun(s sample) {
	within := protocol.Millivolts(settledWithin)
	if len(f.level) > 0 {
		within = max(within, abs(s.median-f.level[len(f.level)-1].median)/4)
	}
	keep := len(f.run)
	for keep > 0 && len(f.run)-keep < longestRun-1 && abs(f.run[keep-1].median-s.median) <= within {
		keep--
	}
	f.run = append(slices.Delete(f.run, 0, keep), s)
}

func (f *stepFinder) settled() bool {
	n := len(f.run)
	return n == longestRun || n > 1 && f.run[n-1].Time.Sub(f.run[0].Time) >= settledFor
}

// remeasure renews the open step, and reports whether s still belongs to it.
func (f *stepFinder) remeasure(s sample) bool {
	if f.open == nil || s.Time.Sub(f.openedAt) > measureFor {
		return false
	}
	step := measure(f.from, f.run)
	reversed := (step.Typical < 0) != (f.open.Typical < 0)
	if reversed || abs(step.Typical) < max(stepFrom, abs(f.open.Typical)-settledWithin) {
		return false
	}
	if !step.dilutes(f.open) {
		step.origin = f.open.origin
		f.open = step
	}
	return true
}

// begin opens a step if the run has settled away from the level before it.
func (f *stepFinder) begin(s sample) {
	if len(f.level) == 0 {
		return
	}
	before := f.level[len(f.level)-1]
	if abs(s.median-before.median) <= settledWithin || f.run[0].Time.Sub(before.Time) > longestGap {
		return
	}
	step := measure(f.level, f.run)
	if abs(step.Typical) < stepFrom {
		return
	}
	step.origin = step.before
	if last := f.closed.newest; last != nil && (last.Typical < 0) == (step.Typical < 0) {
		step.origin = last.origin
	}
	f.open, f.from, f.openedAt = step, slices.Clone(f.level), s.Time
}

func (f *stepFinder) close() {
	if f.open != nil {
		f.closed.add(f.open)
		f.open, f.from = nil, nil
	}
}

// total counts the open step too.
func (f *stepFinder) total() stepTotal {
	total := f.closed
	if f.open != nil {
		total.add(f.open)
	}
	return total
}

func (f *stepFinder) newest() *Step { return f.total().newest }

// interrupted gives a settled reading from just before the newest, if that one is in mid-step.
func (f *stepFinder) interrupted() *protocol.Reading {
	if len(f.level) == 0 || f.settled() {
		return nil
	}
	before, now := f.level[len(f.level)/2], f.run[len(f.run)-1]
	if abs(now.median-before.median) < stepFrom || now.Time.Sub(before.Time) > longestGap {
		return nil
	}
	return &before.Reading
}
