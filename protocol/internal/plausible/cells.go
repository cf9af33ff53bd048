package plausible

import (
	"fmt"
	"packwright/protocol"
	"slices"
)

// A working cell of any chemistry is within these. Beside an open sense wire
// one channel reads low, and the next up to the voltage of both cells.
const (
	lowestCell  protocol.Millivolts = 1000
	highestCell protocol.Millivolts = 5000
)

func tooHigh(mv protocol.Millivolts) bool { return mv > highestCell }
func odd(mv protocol.Millivolts) bool     { return mv < lowestCell || mv > highestCell }

func count(cells []protocol.Millivolts, counts func(protocol.Millivolts) bool) (n int) {
	for _, mv := range cells {
		if counts(mv) {
			n++
		}
	}
	return n
}

// Mismatch gives a note if the cells miss the pack's voltage by over 2%.
func Mismatch(r protocol.Reading, voltage protocol.Millivolts) (protocol.Note, bool) {
	if within2Percent(r.CellSum(), voltage) {
		return protocol.Note{}, false
	}
	return protocol.Note{BlocksWrites: true, Text: fmt.Sprintf(
		"The cells add up to %s but the pack measures %s. Check the sense wires and the board's protocol setting; "+
			"nothing is written until they agree within 2%%.", r.CellSum(), voltage)}, true
}

func within2Percent(sum, voltage protocol.Millivolts) bool {
	return 50*int64(max(sum-voltage, voltage-sum)) <= int64(voltage)
}

// checkCells refuses cells and a voltage that no fault in the wiring explains.
func checkCells(r protocol.Reading, voltage protocol.Millivolts) error {
	if voltage < leastVoltage {
		return Refuse("the pack would be at %s", voltage)
	}
	addsUp := within2Percent(r.CellSum(), voltage)
	if slices.ContainsFunc(r.Cells, tooHigh) && !senseWire(r.Cells, addsUp) {
		return refuseHighest(r.Cells)
	}
	if addsUp {
		return nil
	}
	if n := count(r.Cells, odd); 2*n > len(r.Cells) {
		return Refuse("%d of its %d cells would be below %s or above %s", n, len(r.Cells), lowestCell, highestCell)
	}
	var sum protocol.Millivolts
	for _, mv := range r.Cells {
		sum += min(mv, highestCell)
	}
	// Lost sense wires cost a part of the sum. A register with another meaning is off by far more.
	const farOff = 3
	if sum > farOff*voltage || voltage > farOff*sum {
		return Refuse("the pack would be at %s, and its cells add up to %s", voltage, r.CellSum())
	}
	return nil
}

// senseWire reports whether open sense wires explain the cells that are too high.
func senseWire(cells []protocol.Millivolts, addsUp bool) bool {
	high := count(cells, tooHigh)
	if addsUp {
		return 2*high <= len(cells)
	}
	first := slices.IndexFunc(cells, odd)
	onePair := count(cells, odd) == 2 && odd(cells[first+1])
	return onePair || high == 1 && slices.Max(cells) <= 2*highestCell
}

func refuseHighest(cells []protocol.Millivolts) error {
	highest := slices.Max(cells)
	return Refuse("cell %d would be at %s", slices.Index(cells, highest)+1, highest)
}

// CheckEveryCell refuses cells of which any is too high to be one.
func CheckEveryCell(cells []protocol.Millivolts) error {
	if slices.ContainsFunc(cells, tooHigh) {
		return refuseHighest(cells)
	}
	return nil
}

// CheckMostCells is the judgement for a board whose register map is certain: it
// is refused only if most of its cells are too high to be cells.
func CheckMostCells(cells []protocol.Millivolts) error {
	if 2*count(cells, tooHigh) > len(cells) {
		return refuseHighest(cells)
	}
	return nil
}

// OpenWire gives a note if a cell is too high to be one.
func OpenWire(cells []protocol.Millivolts) (protocol.Note, bool) {
	if !slices.ContainsFunc(cells, tooHigh) {
		return protocol.Note{}, false
	}
	high := slices.Index(cells, slices.Max(cells))
	evidence := fmt.Sprintf("Cell %d reads %s, which no cell can", high+1, cells[high])
	for _, beside := range []int{high - 1, high + 1} {
		if beside >= 0 && beside < len(cells) && cells[beside] < lowestCell {
			evidence += fmt.Sprintf(", and cell %d beside it %s", beside+1, cells[beside])
			break
		}
	}
	const advice = ". A sense wire is probably open: check it, and measure the cells on both sides of it with a meter."
	return protocol.Note{Impossible: true, Text: evidence + advice}, true
}
