// Package alarm names the cell behind a board's alarm, which no board reports.
package alarm

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"strings"
)

// Alarm is a fault or warning that is active in a reading.
type Alarm struct {
	protocol.Flag
	// Cell counts from 1. It is the highest cell for an over-voltage, the lowest
	// for an under-voltage, and 0 for an alarm that is not about one cell.
	Cell    int
	Voltage protocol.Millivolts
	// High is set when that cell is too high, and not too low.
	High bool
}

// Active lists a reading's alarms, faults before warnings.
func Active(family *protocol.Family, r protocol.Reading) []Alarm {
	var alarms []Alarm
	for _, flag := range family.Alarms(r) {
		alarms = append(alarms, Of(flag, r))
	}
	slices.SortStableFunc(alarms, func(a, b Alarm) int { return int(b.Kind) - int(a.Kind) })
	return alarms
}

// Of finds the cell that a flag is about. The families share these keys.
func Of(flag protocol.Flag, r protocol.Reading) Alarm {
	lowest, highest, hasCells := r.Extremes()
	if !hasCells {
		return Alarm{Flag: flag}
	}
	switch flag.Key {
	case "cell_over_voltage", "cell_over_voltage_warning":
		return Alarm{Flag: flag, Cell: highest + 1, Voltage: r.Cells[highest], High: true}
	case "cell_under_voltage", "cell_under_voltage_warning":
		return Alarm{Flag: flag, Cell: lowest + 1, Voltage: r.Cells[lowest]}
	default:
		return Alarm{Flag: flag}
	}
}

// String gives the label, with the cell if there is one: "Cell 9 over-voltage, 4.224 V".
func (a Alarm) String() string {
	if a.Cell == 0 {
		return a.Label
	}
	return fmt.Sprintf("Cell %d %s, %s", a.Cell, strings.TrimPrefix(a.Label, "Cell "), a.Voltage)
}

// Summary puts alarms on one line.
func Summary(alarms []Alarm) string {
	texts := make([]string, len(alarms))
	for i, a := range alarms {
		texts[i] = a.String()
	}
	return strings.Join(texts, "; ")
}
