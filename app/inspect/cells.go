package inspect

import (
	"fmt"
	"packwright/app/tally"
	"packwright/protocol"
)

// Thresholds, in mV.
const (
	openWireOff = 100
	// openWireSlack is how far the pair's sum may be from normal, if a quarter of their offset is less.
	openWireSlack = 40
	deadBelow     = 500
	outlierWarn   = 100
	outlierFail   = 300
	jumpWarn      = 50
)

// sumSlackPercent allows for the drop between the cells and where the total is measured.
const sumSlackPercent = 2

// miswired reports whether a cell's reading is known not to be its voltage.
func (j *judge) miswired(b Board, index int) bool {
	return j.found(b.ID, index+1, OpenWire, DeadChannel)
}

// typical is the median of a board's live cells.
func typical(b Board) protocol.Millivolts {
	var live []protocol.Millivolts
	for _, mv := range b.Last.Cells {
		if mv >= deadBelow {
			live = append(live, mv)
		}
	}
	return tally.Median(live)
}

// openWires finds a floating tap, which moves voltage from one cell's reading to its neighbour's.
func (j *judge) openWires(b Board) {
	cells, median := b.Last.Cells, typical(b)
	if len(cells) < 3 {
		return // any two cells lie on opposite sides of their median
	}
	for i := 0; i+1 < len(cells); i++ {
		first, second := cells[i]-median, cells[i+1]-median
		off := min(abs(first), abs(second))
		if off < openWireOff || abs(first+second) > max(openWireSlack, off/4) {
			continue
		}
		j.add(OpenWire, Fail, at(b.ID, i+1, i+2),
			fmt.Sprintf("Open sense wire. The cells read %s and %s against a median of %s, yet their sum is normal.", cells[i], cells[i+1], median),
			fmt.Sprintf("Check the wire, crimp and connector pin at the joint between cells %d and %d. The cells themselves are probably sound.", i+1, i+2))
		i++
	}
}

func (j *judge) deadChannels(b Board) {
	var dead []int
	var highest protocol.Millivolts
	for i, mv := range b.Last.Cells {
		if mv < deadBelow && !j.miswired(b, i) {
			dead, highest = append(dead, i+1), max(highest, mv)
		}
	}
	if dead == nil {
		return
	}
	reads := highest.String()
	if len(dead) > 1 {
		reads = "at most " + reads
	}
	j.add(DeadChannel, Fail, at(b.ID, dead...), "Dead channel, reading "+reads+".",
		"Measure at the cell with a meter. If it has voltage, check its sense wires and fuse and the configured cell count; if not, do not charge it.")
}

func (j *judge) outliers(b Board) {
	if len(b.Last.Cells) < 3 {
		return
	}
	median := typical(b)
	for i, mv := range b.Last.Cells {
		off := mv - median
		if abs(off) < outlierWarn || j.miswired(b, i) {
			continue
		}
		severity := Warn
		if abs(off) >= outlierFail {
			severity = Fail
		}
		j.add(CellOutlier, severity, at(b.ID, i+1),
			fmt.Sprintf("The cell reads %s, %d mV %s the %s's median of %s.", mv, abs(off), side(off), j.Family.Noun, median),
			"Measure it with a meter. If the meter agrees, check its terminals, balance it, and test its capacity and self-discharge.")
	}
}

func (j *judge) jumps(b Board) {
	for i, cell := range b.Cells {
		if cell.Jump >= jumpWarn && !j.miswired(b, i) {
			j.add(CellJump, Warn, at(b.ID, i+1),
				fmt.Sprintf("The cell jumped by %d mV between two readings, apart from the others, and ranged from %s to %s.", cell.Jump, cell.Lowest, cell.Highest),
				"Look for a loose sense wire, connector or busbar at this cell.")
		}
	}
}

func (j *judge) cellLimits(b Board) {
	for i, cell := range b.Cells {
		if breach := j.limits.breach(cell.Lowest, cell.Highest); breach != "" && !j.miswired(b, i) {
			j.add(CellLimit, Fail, at(b.ID, i+1), "The cell reached "+breach+".",
				"Check that the chemistry and limits are right. If they are, stop charging and discharging and measure the cell.")
		}
	}
}

func (j *judge) voltageSum(b Board) {
	value, _ := j.Family.Value(protocol.RoleVoltage)
	raw, ok := b.Last.Values[value.Key]
	if !ok || len(b.Last.Cells) == 0 || j.found(b.ID, 0, DeadChannel) {
		return
	}
	sum, total := b.Last.CellSum(), value.Scale.Milli(raw)
	if abs(int64(sum)-total)*100 > total*sumSlackPercent {
		j.add(VoltageSum, Warn, at(b.ID),
			fmt.Sprintf("The cells add up to %s, but the %s reports %s.", sum, j.Family.Noun, value.Scale.Format(raw)),
			"Measure the total with a meter, and check the configured cell count and the first and last sense wires.")
	}
}
