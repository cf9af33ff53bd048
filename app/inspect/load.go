package inspect

import (
	"fmt"
	"packwright/app/connection"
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
	total := b.steps.total()
	for i, cell := range total.cells {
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

// missingSteps keeps a load test from passing boards that showed no load.
func (j *judge) missingSteps() {
	var still []protocol.ID
	for _, b := range j.read {
		if b.Step() == nil {
			still = append(still, b.ID)
		}
	}
	if !j.LoadTest || still == nil {
		return
	}
	where := ""
	if len(still) < len(j.read) {
		where = " on " + connection.NameBoards(j.Family, still)
	}
	j.add(NoLoadStep, Warn, wholePack(),
		fmt.Sprintf("No load step was seen%s: the cells did not move by %d mV and settle there, "+
			"so their resistance was not tested.", where, stepFrom),
		"Test again with a larger load, switched on at once and held steady for five seconds.")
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
	earlier := slices.Clone(group)
	for i, b := range group {
		step := b.steps.newest()
		if step != nil && newest.Sub(step.after.Time) <= sameStepWithin && sameShape(b.cells, step.after.Cells) {
			earlier[i].cells = step.before.Cells
		}
	}
	if j.extent(earlier).spread() < j.extent(group).spread() {
		return earlier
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
