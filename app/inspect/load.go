package inspect

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"time"
)

const (
	// leastCurrentStep is the change of current, in mA, from which milliohms are worth giving.
	leastCurrentStep = 1000
	// sameStepWithin is how far apart the boards of a stack may show one change of load.
	sameStepWithin = 5 * time.Second
)

// resistances names the cells that moved much further than the others when the load changed.
func (j *judge) resistances(b subject) {
	steps := b.steps.total()
	for i := range steps.cells {
		total := &steps
		if b.swings.names(i) && steps.cells[i].count == 0 {
			total = &b.swings.total
		}
		cell := total.cells[i]
		if cell.count == 0 || j.miswired(b, i) {
			continue
		}
		evidence := j.describeMove(cell.largest, i)
		if total.count > 1 {
			evidence += fmt.Sprintf(" It stood out in %d of %d changes of load.", cell.count, total.count)
		}
		j.add(CellResistance, Warn, at(b.ID, i+1), evidence,
			"With the load off, check the cell's terminals and busbars for a loose or corroded joint. "+
				"If they are sound, test the cell's internal resistance.")
	}
}

func (j *judge) describeMove(step *Step, index int) string {
	verb, move, usual := "rose", abs(step.Moves[index]), abs(step.Typical)
	if step.Typical < 0 {
		verb = "sagged"
	}
	before, _ := j.Family.Milli(step.before, protocol.RoleCurrent)
	after, _ := j.Family.Milli(step.after, protocol.RoleCurrent)
	current := abs(after - before)
	if current < leastCurrentStep {
		return fmt.Sprintf("High resistance. When the load changed the cell %s by %d mV, and the others by %d mV.",
			verb, move, usual)
	}
	milliohms := func(mv protocol.Millivolts) string {
		return fmt.Sprintf("%.2f mΩ", 1000*float64(mv)/float64(current))
	}
	return fmt.Sprintf(
		"High resistance. When the current changed by %s the cell %s by %d mV (%s), and the others by %d mV (%s).",
		amperes(current), verb, move, milliohms(move), usual, milliohms(usual))
}

func amperes[T ~int64](milli T) string {
	return protocol.Scale{Unit: protocol.Ampere, Decimals: 1}.Format(protocol.Raw(milli / 100))
}

// unloaded returns a group with its cells as they were on the side of the last
// change of load on which they lie closer together. A load spreads cells by
// their resistance, and a board that measures no current cannot say which side had it.
func (j *judge) unloaded(group []subject) []subject {
	var newest time.Time
	for _, b := range group {
		if step := b.steps.newest(); step != nil && step.after.Time.After(newest) {
			newest = step.after.Time
		}
	}
	before, origin := slices.Clone(group), slices.Clone(group)
	for i, b := range group {
		step := b.steps.newest()
		if step != nil && newest.Sub(step.after.Time) <= sameStepWithin && sameShape(b.cells, step.after.Cells) {
			before[i].cells, origin[i].cells = step.before.Cells, step.origin.Cells
		}
	}
	for _, earlier := range [][]subject{before, origin} {
		if j.extent(earlier).spread() < j.extent(group).spread() {
			group = earlier
		}
	}
	return group
}

// sameShape reports whether no cell has moved against the others between two readings.
func sameShape(now, then []protocol.Millivolts) bool {
	if len(now) != len(then) {
		return false
	}
	moves := difference(now, then)
	return slices.Max(moves)-slices.Min(moves) <= stepFrom
}
