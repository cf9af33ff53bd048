package inspect

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/tally"
	"packwright/protocol"
)

// smallStep is the size, in mV, below which a step may be a fan or a pre-charge and not the load.
const smallStep = 30

// loadCoverage says how far the cells' resistance was tested.
func (j *judge) loadCoverage() {
	if j.Family.MaxCells == 0 {
		return
	}
	switch {
	case j.LoadTest:
		// One that fell silent has a finding of its own, and a larger load would not help.
		j.untested(Warn, func(b Board) bool { return b.Step() == nil && b.Problem == nil },
			"Test again with a larger load, switched on at once and held steady for five seconds.")
		j.stepSize()
	case j.Recording != "":
		j.untested(Info, func(b Board) bool { return !b.resistanceTested() },
			"To test it, record the pack at rest and then under a steady load.")
		j.stepSize()
	default:
		j.untested(Info, func(b Board) bool { return !b.resistanceTested() && b.swings.total.count > 0 },
			"To test it, run a load test.")
	}
}

func (b Board) resistanceTested() bool { return b.Step() != nil || b.swings.enough() }

func (j *judge) untested(severity Severity, lacksStep func(Board) bool, advice string) {
	ids := j.ids(func(b Board) bool { return b.Readings > 0 && lacksStep(b) })
	if ids == nil {
		return
	}
	where := ""
	if len(ids) < len(j.read) {
		where = " on " + connection.NameBoards(j.Family, ids)
	}
	j.add(NoLoadStep, severity, wholePack(),
		fmt.Sprintf("No load step was seen%s: the cells did not move by %d mV and settle there, "+
			"so their resistance was not tested.", where, stepFrom), advice)
}

// stepSize tells a pass under a real load from one under a fan.
func (j *judge) stepSize() {
	var sizes []protocol.Millivolts
	for _, b := range j.read {
		if step := b.Step(); step != nil {
			sizes = append(sizes, abs(step.Typical))
		}
	}
	if sizes == nil {
		return
	}
	size, advice := tally.Median(sizes), ""
	if size < smallStep {
		advice = "That is a small load. A larger one shows more."
	}
	j.add(LoadStep, Info, wholePack(),
		fmt.Sprintf("The load moved most cells by %d mV. With that load, high resistance means %d mV or more.",
			size, size+leastExcess(size)), advice)
}
