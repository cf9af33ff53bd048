// Package plausible judges a reading as a whole. A valid frame proves little:
// a board set to another protocol, or an energy meter, answers the same request.
package plausible

import (
	"errors"
	"fmt"
	"packwright/protocol"
)

// What no battery reports, in thousandths of the unit.
const (
	mostCharge = 100_000
	// mostHealth allows for a new pack that holds more than its design capacity.
	mostHealth = 120_000
	// A probe that is open or shorted reads the end of its range, which is within these.
	coldest, hottest = -100_000, 200_000
	// leastVoltage is less than any board needs to measure it.
	leastVoltage = 1000
)

// Judge says whether a decoded reading can be shown. Its error is a
// [*protocol.ImplausibleError], and then nothing of the reading may be. The notes
// are those of a real battery with a fault: an open sense wire, or no voltage.
func Judge(table []protocol.Value, r protocol.Reading) ([]protocol.Note, error) {
	if value, found := ImpossibleValue(table, r); found {
		return nil, Refuse("%s would read %s", value.Label, value.Text(r))
	}
	voltage, measured := voltageOf(table, r)
	if len(r.Cells) == 0 {
		if measured && voltage < leastVoltage {
			return []protocol.Note{Flat(voltage)}, nil
		}
		return nil, nil
	}
	if !measured {
		voltage = r.CellSum()
	}
	if err := checkCells(r, voltage); err != nil {
		return nil, err
	}
	note, open := OpenWire(r.Cells)
	if !open {
		return nil, nil
	}
	note.BlocksWrites = true
	return []protocol.Note{note}, nil
}

// ImpossibleValue finds a value that no battery can have, whatever its others are.
func ImpossibleValue(table []protocol.Value, r protocol.Reading) (protocol.Value, bool) {
	for _, value := range table {
		if raw, ok := r.Values[value.Key]; ok && !possible(value, raw) {
			return value, true
		}
	}
	return protocol.Value{}, false
}

func possible(value protocol.Value, raw protocol.Raw) bool {
	milli := value.Scale.Milli(raw)
	switch {
	case value.Role == protocol.RoleCharge:
		return milli <= mostCharge
	case value.Role == protocol.RoleHealth:
		return milli <= mostHealth
	case value.Role.IsTemperature():
		return milli >= coldest && milli <= hottest
	default:
		return true
	}
}

// Refuse returns the error of a reading that cannot be shown.
func Refuse(format string, args ...any) error {
	return &protocol.ImplausibleError{Evidence: fmt.Sprintf(format, args...)}
}

// Advise adds a family's remedy to an error of this package, and returns any other as it is.
func Advise(err error, advice string) error {
	if implausible, ok := errors.AsType[*protocol.ImplausibleError](err); ok {
		return &protocol.ImplausibleError{Evidence: implausible.Evidence, Advice: advice}
	}
	return err
}

// Flat is the note of a battery that answers although it measures next to nothing.
func Flat(voltage protocol.Millivolts) protocol.Note {
	return protocol.Note{Impossible: true, Text: fmt.Sprintf(
		"It answers, but measures only %s. The battery is flat, or a fuse or sense wire is open; "+
			"check it with a meter.", voltage)}
}

func voltageOf(table []protocol.Value, r protocol.Reading) (protocol.Millivolts, bool) {
	for _, value := range table {
		if raw, ok := r.Values[value.Key]; ok && value.Role == protocol.RoleVoltage {
			return protocol.Millivolts(value.Scale.Milli(raw)), true
		}
	}
	return 0, false
}
