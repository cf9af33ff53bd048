package inspect

import (
	"fmt"
	"packwright/app/tally"
	"packwright/protocol"
)

// Thresholds, in mV.
const (
	spreadWarn = 50
	// kneeSpreadWarn holds for LFP at either end of its curve, where a little charge is many millivolts.
	kneeSpreadWarn   = 100
	spreadFail       = 300
	flatFrom, flatTo = 3150, 3400
)

// loadedFrom is the current, in mA, at which resistance begins to pass for imbalance.
const loadedFrom = 2000

// extent is the lowest and highest of the cells that no other finding explains.
type extent struct {
	cells           []protocol.Millivolts
	lowest, highest protocol.Millivolts
	low, high       place
	load            int64
	// partial is set if a cell was left out.
	partial bool
}

func (e extent) spread() protocol.Millivolts { return e.highest - e.lowest }

func (e extent) spreadText() string {
	if e.partial {
		return fmt.Sprintf("Spread of the other cells is %d mV", e.spread())
	}
	return fmt.Sprintf("Spread is %d mV", e.spread())
}

func (j *judge) extent(group []subject) extent {
	var e extent
	for _, b := range group {
		e.load = max(e.load, b.Load)
		for i, mv := range b.cells {
			if j.found(b.ID, i+1, OpenWire, DeadChannel, CellOutlier) {
				e.partial = true
				continue
			}
			if e.cells == nil || mv < e.lowest {
				e.lowest, e.low = mv, at(b.ID, i+1)
			}
			if e.cells == nil || mv > e.highest {
				e.highest, e.high = mv, at(b.ID, i+1)
			}
			e.cells = append(e.cells, mv)
		}
	}
	return e
}

func (j *judge) spread(group []subject) {
	e := j.extent(group)
	if len(e.cells) < 2 {
		return
	}
	spread, median := e.spread(), tally.Median(e.cells)
	flat := median >= flatFrom && median <= flatTo
	warnAbove := protocol.Millivolts(spreadWarn)
	if j.limits.Chemistry == lfp && !flat {
		warnAbove = kneeSpreadWarn
	}
	where := wholePack()
	if len(group) == 1 {
		where = at(group[0].ID)
	}
	switch {
	case e.load >= loadedFrom:
		j.add(Spread, Info, where,
			fmt.Sprintf("%s, but the inspection cannot judge balance under a load of %s.",
				e.spreadText(), amperes(e.load)),
			"Inspect again at rest.")
	case spread > warnAbove:
		j.wideSpread(e, where)
	case flat && (j.limits.Chemistry == lfp || j.limits.Chemistry == ""):
		reason := "LFP's curve is flat at " + median.String()
		if j.limits.Chemistry == "" {
			reason = "the cells may be LFP, whose curve is flat at " + median.String()
		}
		j.add(Spread, Info, where,
			fmt.Sprintf("%s, but the inspection cannot judge balance: %s.", e.spreadText(), reason),
			"Inspect again near full charge.")
	}
}

func (j *judge) wideSpread(e extent, where place) {
	severity := Warn
	if e.spread() >= spreadFail {
		severity = Fail
	}
	if where.id != nil {
		low, high := e.low.cells[0], e.high.cells[0]
		where.cells = []int{min(low, high), max(low, high)}
	}
	name := func(p place) string { return j.Family.Board(*p.id) + ", " + nameCells(p.cells) }
	j.add(Spread, severity, where,
		fmt.Sprintf("%s, from %s (%s) to %s (%s).",
			e.spreadText(), e.lowest, name(e.low), e.highest, name(e.high)),
		"Check that no current is flowing, let the pack balance, and inspect again.")
}
