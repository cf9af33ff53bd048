package paceascii

import (
	"encoding/binary"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/internal/plausible"
	"slices"
)

// The fixed fields of an analog record. Byte 6 is a count of fields that cannot be trusted.
const (
	atCurrent   = 0
	atVoltage   = 2
	atRemaining = 4
	atFull      = 7
	atCycles    = 9
	atDesign    = 11
)

const (
	// zeroCelsius is 0 °C on the wire, in tenths of a degree.
	zeroCelsius = 2730
	cellSensors = 4
	// usualSensors is the one count whose sensors are all known: four on cells, the MOSFET and the air.
	usualSensors = 6
)

// values lacks the health, which this protocol does not give.
func values() []protocol.Value {
	table := slices.DeleteFunc(pacetable.Values(3), func(v protocol.Value) bool { return v.Key == pacetable.Health })
	for number := cellSensors + 1; number <= mostSensors; number++ {
		// Where these sit is not published, so they are not held to a cell's limits.
		table = append(table, pacetable.Sensor(number, protocol.RoleBoardTemperature))
	}
	for i, value := range table {
		table[i].Optional = value.Role == protocol.RoleBoardTemperature // the count of sensors decides
	}
	return table
}

func word(b []byte, at int) protocol.Raw { return protocol.Raw(binary.BigEndian.Uint16(b[at:])) }

func signedWord(b []byte, at int) protocol.Raw { return protocol.Raw(int16(word(b, at))) }

// decodeMeasurements gives what live data and stored records lay out alike.
func decodeMeasurements(r record) ([]protocol.Millivolts, protocol.Values) {
	cells := make([]protocol.Millivolts, len(r.cells)/2)
	for i := range cells {
		cells[i] = protocol.Millivolts(word(r.cells, 2*i))
	}
	values := protocol.Values{
		pacetable.Current:   signedWord(r.fixed, atCurrent),
		pacetable.Voltage:   word(r.fixed, atVoltage),
		pacetable.Remaining: word(r.fixed, atRemaining),
	}
	count := len(r.sensors) / 2
	for i := range count {
		values[sensorKey(i+1, count)] = word(r.sensors, 2*i) - zeroCelsius
	}
	return cells, values
}

func sensorKey(number, count int) protocol.Key {
	switch {
	case count == usualSensors && number == cellSensors+1:
		return pacetable.MOSFET
	case count == usualSensors && number == cellSensors+2:
		return pacetable.Ambient
	default:
		return pacetable.SensorKey(number)
	}
}

// decodeReading joins a pack's two records, and judges the result.
func decodeReading(analog, status record) (protocol.Reading, error) {
	r := protocol.Reading{Flags: decodeFlags(status)}
	r.Cells, r.Values = decodeMeasurements(analog)
	r.Values[pacetable.Full] = word(analog.fixed, atFull)
	r.Values[pacetable.Cycles] = word(analog.fixed, atCycles)
	r.Values[pacetable.Design] = word(analog.fixed, atDesign)
	if charge, known := chargeOf(analog); known {
		r.Values[pacetable.Charge] = charge
	}
	balancing := pair(status.fixed[atBalance1], status.fixed[atBalance2])
	r.Balancing = protocol.CellSet(balancing) & (1<<len(r.Cells) - 1)

	switch current := r.Values[pacetable.Current]; {
	case current > 0:
		r.State = protocol.StateCharging
		r.Flags[protocol.StateCharging] = true
	case current < 0 || r.Flags[protocol.StateDischarging]:
		r.State = protocol.StateDischarging
	default:
		r.State = pacetable.StateIdle
	}

	notes, err := plausible.Judge(values(), r)
	if err != nil {
		return protocol.Reading{}, err
	}
	if note, found := plausible.Mismatch(r, protocol.Millivolts(r.Values[pacetable.Voltage])); found {
		notes = append(notes, note)
	}
	r.Notes = notes
	return r, nil
}

// chargeOf takes the board's own figure where the tail has one.
func chargeOf(analog record) (percent protocol.Raw, known bool) {
	if len(analog.tail) > 0 && analog.tail[0] <= 100 {
		return protocol.Raw(analog.tail[0]), true
	}
	remaining, full := word(analog.fixed, atRemaining), word(analog.fixed, atFull)
	if full == 0 {
		return 0, false
	}
	return min((100*remaining+full/2)/full, 100), true
}
