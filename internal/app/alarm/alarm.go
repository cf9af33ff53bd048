// Package alarm names the cell or sensor behind a board's alarm, which no board reports.
package alarm

import (
	"fmt"
	"packwright/app/connection"
	"packwright/internal/app/levels"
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
	// Cells holds that cell, and any others that are as much to blame.
	Cells []int
	// Sensor is the hottest or coldest for a temperature alarm, and Temperature its reading. Its key is "" otherwise.
	Sensor      protocol.Value
	Temperature string
	// High is set when that cell or sensor is too high, and not too low.
	High bool
}

// Active lists a reading's alarms, faults before warnings.
func Active(family *protocol.Family, r protocol.Reading) []Alarm {
	var alarms []Alarm
	for _, flag := range family.Alarms(r) {
		alarms = append(alarms, Of(family, flag, r))
	}
	slices.SortStableFunc(alarms, func(a, b Alarm) int { return int(b.Kind) - int(a.Kind) })
	return alarms
}

// ActiveAt is [Active] for a board whose trip levels are known. A tripped protection names every cell past its level.
func ActiveAt(family *protocol.Family, r protocol.Reading, board []levels.Level) []Alarm {
	alarms := Active(family, r)
	tripping := trippingCells(alarms, r, board)
	for i, a := range alarms {
		if a.Cell == 0 || a.Kind != protocol.FlagFault {
			continue
		}
		alarms[i].Cells = nil
		for index := range r.Cells {
			if a.High && tripping.Over.Has(index) || !a.High && tripping.Under.Has(index) {
				alarms[i].Cells = append(alarms[i].Cells, index+1)
			}
		}
	}
	return alarms
}

// Of finds the cell or sensor that a flag is about. The families share these keys.
func Of(family *protocol.Family, flag protocol.Flag, r protocol.Reading) Alarm {
	switch flag.Key {
	case "cell_over_voltage", "cell_over_voltage_warning":
		return ofCells(flag, r, true)
	case "cell_under_voltage", "cell_under_voltage_warning":
		return ofCells(flag, r, false)
	default:
		return ofTemperature(family, flag, r)
	}
}

func ofCells(flag protocol.Flag, r protocol.Reading, high bool) Alarm {
	furthest, highest, hasCells := r.Extremes()
	if !hasCells {
		return Alarm{Flag: flag}
	}
	if high {
		furthest = highest
	}
	a := Alarm{Flag: flag, Cell: furthest + 1, Voltage: r.Cells[furthest], High: high}
	for i, mv := range r.Cells {
		if mv == a.Voltage {
			a.Cells = append(a.Cells, i+1)
		}
	}
	return a
}

// String gives the label, with the cells or the sensor if there are any: "Cell 9 over-voltage, 4.224 V".
func (a Alarm) String() string {
	what := strings.TrimPrefix(a.Label, "Cell ")
	switch {
	case a.Sensor.Key != "":
		return a.Label + ": " + a.Culprit()
	case a.Cell == 0:
		return a.Label
	case len(a.Cells) == 1:
		return fmt.Sprintf("Cell %d %s, %s", a.Cell, what, a.Voltage)
	case a.High:
		return fmt.Sprintf("Cells %s %s, up to %s", a.numbers(), what, a.Voltage)
	default:
		return fmt.Sprintf("Cells %s %s, down to %s", a.numbers(), what, a.Voltage)
	}
}

// Culprit gives the cells or the sensor with the reading, as in "cell 9, 4.224 V", or "".
func (a Alarm) Culprit() string {
	switch {
	case a.Sensor.Key != "":
		return a.Sensor.Label + ", " + a.Temperature
	case a.Cell == 0:
		return ""
	case len(a.Cells) == 1:
		return fmt.Sprintf("cell %d, %s", a.Cell, a.Voltage)
	default:
		return fmt.Sprintf("cells %s, %s", a.numbers(), a.Voltage)
	}
}

// numbers gives the cells in runs, as IDs are given: "1-3, 7".
func (a Alarm) numbers() string {
	numbers := make([]protocol.ID, len(a.Cells))
	for i, cell := range a.Cells {
		numbers[i] = protocol.ID(cell)
	}
	return connection.FormatIDs(numbers)
}

// Summary puts alarms on one line.
func Summary(alarms []Alarm) string {
	texts := make([]string, len(alarms))
	for i, a := range alarms {
		texts[i] = a.String()
	}
	return strings.Join(texts, "; ")
}
