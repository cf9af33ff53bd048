package lfp485

import (
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
)

// What no battery of this kind has, in thousandths of the unit.
const (
	mostVoltage  = 1_000_000
	mostCurrent  = 5_000_000
	mostCapacity = 10_000_000
)

// judge holds a reading against the battery's own limits and capacity. Energy
// meters answer function 04 too, and half of a float can pass for any one value.
func judge(r protocol.Reading) ([]protocol.Note, error) {
	table := values()
	notes, err := plausible.Judge(table, r)
	if err != nil {
		return nil, err
	}
	milli, text := map[protocol.Key]int64{}, map[protocol.Key]string{}
	for _, value := range table {
		milli[value.Key], text[value.Key] = value.Scale.Milli(r.Values[value.Key]), value.Text(r)
	}
	voltage, floor, ceiling := milli[valueVoltage], milli[valueMinVoltage], milli[valueMaxVoltage]
	capacity := max(milli[valueCapacity], milli[valueDischargeCapacity])
	switch {
	case floor >= ceiling || ceiling > 2*floor || ceiling > mostVoltage || 2*voltage > 3*ceiling:
		return nil, plausible.Refuse("it would be at %s, with limits of %s and %s",
			text[valueVoltage], text[valueMinVoltage], text[valueMaxVoltage])
	case capacity > mostCapacity || 4*milli[valueRemaining] > 5*capacity:
		return nil, plausible.Refuse("it would hold %s of %s", text[valueRemaining], text[valueCapacity])
	case max(milli[valueCurrent], -milli[valueCurrent]) > mostCurrent:
		return nil, plausible.Refuse("it would carry %s", text[valueCurrent])
	case 2*voltage < floor:
		return []protocol.Note{plausible.Flat(protocol.Millivolts(voltage))}, nil
	default:
		return notes, nil
	}
}
