package inspect

import (
	"fmt"
	"packwright/protocol"
)

// Thresholds, in mV.
const (
	openWireOff = 100
	// openWireSlack is how far the pair's sum may be from normal, if a quarter of their offset is less.
	openWireSlack = 40
	deadBelow     = 500
)

const measureBoth = " Measure both cells with a meter too, since one may really be overcharged."

// wiring finds the cells whose readings are not their voltages.
func (j *judge) wiring() {
	for _, b := range j.read {
		j.openWires(b)
	}
	for i := 1; j.Family.Series && i < len(j.read); i++ {
		j.openWireBetween(j.read[i-1], j.read[i])
	}
	for _, b := range j.read {
		j.deadChannels(b)
	}
}

// miswired reports whether a cell's reading is known not to be its voltage.
func (j *judge) miswired(b subject, index int) bool {
	return j.found(b.ID, index+1, OpenWire, DeadChannel)
}

// floats reports whether two neighbours' offsets from the median are those of a
// floating tap, which moves voltage from one cell's reading to the other's.
func floats(first, second protocol.Millivolts) bool {
	off := min(abs(first), abs(second))
	return off >= openWireOff && abs(first+second) <= max(openWireSlack, off/4)
}

func (j *judge) openWires(b subject) {
	if len(b.cells) < fewestCells {
		return // any two cells lie on opposite sides of their median
	}
	cells, median := b.cells, typical(b.cells)
	for i := 0; i+1 < len(cells); i++ {
		if !floats(cells[i]-median, cells[i+1]-median) {
			continue
		}
		j.add(OpenWire, Fail, at(b.ID, i+1, i+2),
			fmt.Sprintf("Open sense wire. The cells read %s and %s against a median of %s, yet their sum is normal.",
				cells[i], cells[i+1], median),
			fmt.Sprintf("Check the wire, crimp and connector pin at the joint between cells %d and %d.", i+1, i+2)+
				measureBoth)
		i++
	}
}

// openWireBetween looks at the joint that two boards of a stack share. Each gets a finding for its own cell.
func (j *judge) openWireBetween(lower, upper subject) {
	if upper.ID != lower.ID+1 || min(len(lower.cells), len(upper.cells)) < fewestCells {
		return
	}
	top := len(lower.cells) - 1
	below, above := lower.cells[top], upper.cells[0]
	explained := j.miswired(lower, top) || j.miswired(upper, 0)
	if explained || !floats(below-typical(lower.cells), above-typical(upper.cells)) {
		return
	}
	evidence := fmt.Sprintf("Open sense wire between two %s. Cell %d of %s reads %s and cell 1 of %s reads %s, "+
		"yet their sum is normal.",
		j.Family.Nouns(), top+1, j.Family.Board(lower.ID), below, j.Family.Board(upper.ID), above)
	advice := "Check the wires, crimps and connector pins at the joint between these two cells." + measureBoth
	j.add(OpenWire, Fail, at(lower.ID, top+1), evidence, advice)
	j.add(OpenWire, Fail, at(upper.ID, 1), evidence, advice)
}

func (j *judge) deadChannels(b subject) {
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
		"Measure at the cell with a meter. If it has voltage, check its sense wires and fuse "+
			"and the configured cell count; if not, do not charge it.")
}
