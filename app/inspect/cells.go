package inspect

import (
	"fmt"
	"packwright/app/tally"
	"packwright/protocol"
)

// Thresholds, in mV.
const (
	outlierWarn = 100
	outlierFail = 300
	// anyCellMax is above what any preset allows.
	anyCellMax protocol.Millivolts = 4300
)

// sumSlackPercent allows for the drop between the cells and where the total is measured.
const sumSlackPercent = 2

// typical is the median of the live cells, or 0 if there are none.
func typical(cells []protocol.Millivolts) protocol.Millivolts {
	live := make([]protocol.Millivolts, 0, len(cells))
	for _, mv := range cells {
		if mv >= deadBelow {
			live = append(live, mv)
		}
	}
	return tally.Median(live)
}

func outlierSeverity(off protocol.Millivolts) Severity {
	if abs(off) >= outlierFail {
		return Fail
	}
	return Warn
}

func (j *judge) outliers(b subject) {
	if len(b.cells) < fewestCells {
		return
	}
	median := typical(b.cells)
	for i, mv := range b.cells {
		off := mv - median
		if abs(off) < outlierWarn || j.miswired(b, i) {
			continue
		}
		j.add(CellOutlier, outlierSeverity(off), at(b.ID, i+1),
			fmt.Sprintf("The cell reads %s, %d mV %s the %s's median of %s.",
				mv, abs(off), side(off), j.Family.Noun, median),
			"Measure it with a meter. If the meter agrees, check its terminals, balance it, "+
				"and test its capacity and self-discharge.")
	}
}

// boardOutliers finds a board whose cells agree with each other and not with the stack's.
func (j *judge) boardOutliers(group []subject) {
	medians := make([]protocol.Millivolts, len(group))
	for i, b := range group {
		medians[i] = typical(b.cells)
	}
	packMedian := typical(medians)
	for i, b := range group {
		median := medians[i]
		off := median - packMedian
		if median == 0 || abs(off) < outlierWarn {
			continue
		}
		j.add(BoardOutlier, outlierSeverity(off), at(b.ID),
			fmt.Sprintf("Its median cell reads %s, %d mV %s the pack's median of %s.",
				median, abs(off), side(off), packMedian),
			fmt.Sprintf("Measure its cells with a meter. If the meter agrees, bring the %s to the same charge "+
				"before the pack is used, and look for a load on part of the stack.", j.Family.Nouns()))
	}
}

func (j *judge) cellLimits(b subject) {
	for i, cell := range b.Cells {
		if breach := j.limits.breach(cell.Lowest, cell.Highest); breach != "" && !j.miswired(b, i) {
			j.add(CellLimit, Fail, at(b.ID, i+1), "The cell reached "+breach+".",
				"Check that the chemistry and limits are right. "+
					"If they are, stop charging and discharging and measure the cell.")
		}
	}
	if j.limits.Max == 0 {
		j.beyondAnyChemistry(b)
	}
}

func (j *judge) beyondAnyChemistry(b subject) {
	var cells []int
	var highest protocol.Millivolts
	for i, cell := range b.Cells {
		if cell.Highest > anyCellMax && !j.miswired(b, i) {
			cells, highest = append(cells, i+1), max(highest, cell.Highest)
		}
	}
	if cells != nil {
		j.add(CellLimit, Warn, at(b.ID, cells...),
			fmt.Sprintf("Charged to as much as %s. No chemistry that Packwright knows allows over %s.",
				highest, anyCellMax),
			"Stop charging, check with a meter, and inspect again with the limits from the cells' datasheet.")
	}
}

func (j *judge) voltageSum(b subject) {
	value, _ := j.Family.Value(protocol.RoleVoltage)
	raw, ok := b.Last.Values[value.Key]
	if !ok || len(b.Last.Cells) == 0 || j.found(b.ID, 0, DeadChannel) {
		return
	}
	sum, total := b.Last.CellSum(), value.Scale.Milli(raw)
	// The total may have been measured on the other side of a change of load.
	var moved int64
	if low, high := b.jumps.swing(); high-low >= stepFrom {
		moved = int64(high-low) * int64(len(b.Last.Cells))
	}
	if (abs(int64(sum)-total)-moved)*100 > total*sumSlackPercent {
		j.add(VoltageSum, Warn, at(b.ID),
			fmt.Sprintf("The cells add up to %s, but the %s reports %s.", sum, j.Family.Noun, value.Scale.Format(raw)),
			"Measure the total with a meter, and check the configured cell count and the first and last sense wires.")
	}
}
