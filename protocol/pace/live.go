package pace

import (
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
)

// The live registers. 8, 13 and 14 are reserved.
const (
	regCurrent     = 0
	regVoltage     = 1
	regSOC         = 2
	regSOH         = 3
	regRemaining   = 4
	regFull        = 5
	regDesign      = 6
	regCycles      = 7
	regWarnings    = 9
	regProtections = 10
	regStatus      = 11
	regBalancing   = 12
	regCells       = 15
	regSensors     = 31
	regMOSFET      = 35
	regAmbient     = 36
	liveCount      = 37
)

// What reads from a place with nothing fitted.
const (
	unfitted     = 0xFFFF
	noSensor     = 0xF830
	noSensorAlso = 0x8000
)

const (
	stateIdle        = "idle"
	stateCharging    = protocol.StateCharging
	stateDischarging = protocol.StateDischarging
)

type liveRegisters [liveCount]uint16

// quantity is a value and where it is held.
type quantity struct {
	register int
	protocol.Value
}

func quantities() []quantity {
	var (
		percent     = protocol.Scale{Unit: protocol.Percent}
		ampereHours = protocol.Scale{Unit: protocol.AmpereHour, Decimals: 2}
		degrees     = protocol.Scale{Unit: protocol.Celsius, Decimals: 1}
	)
	row := func(register int, key protocol.Key, label string, scale protocol.Scale, role protocol.Role) quantity {
		return quantity{register, protocol.Value{Key: key, Label: label, Scale: scale, Role: role}}
	}
	return []quantity{
		row(regVoltage, "voltage_v", "Pack voltage", protocol.Scale{Unit: protocol.Volt, Decimals: 2}, protocol.RoleVoltage),
		row(regCurrent, "current_a", "Current", protocol.Scale{Unit: protocol.Ampere, Decimals: 2}, protocol.RoleCurrent),
		row(regSOC, "soc_pct", "Charge", percent, protocol.RoleCharge),
		row(regSOH, "soh_pct", "Health", percent, protocol.RoleHealth),
		row(regRemaining, "remaining_ah", "Remaining", ampereHours, protocol.RoleRemaining),
		row(regFull, "full_capacity_ah", "Full capacity", ampereHours, protocol.RoleCapacity),
		row(regDesign, "design_capacity_ah", "Design capacity", ampereHours, protocol.RoleOther),
		row(regCycles, "cycles", "Cycles", protocol.Scale{}, protocol.RoleOther),
		row(regSensors, "sensor_1_temperature_c", "Sensor 1", degrees, protocol.RoleCellTemperature),
		row(regSensors+1, "sensor_2_temperature_c", "Sensor 2", degrees, protocol.RoleCellTemperature),
		row(regSensors+2, "sensor_3_temperature_c", "Sensor 3", degrees, protocol.RoleCellTemperature),
		row(regSensors+3, "sensor_4_temperature_c", "Sensor 4", degrees, protocol.RoleCellTemperature),
		row(regMOSFET, "mosfet_temperature_c", "MOSFET", degrees, protocol.RoleBoardTemperature),
		row(regAmbient, "ambient_temperature_c", "Ambient", degrees, protocol.RoleBoardTemperature),
	}
}

func values() []protocol.Value {
	var table []protocol.Value
	for _, q := range quantities() {
		table = append(table, q.Value)
	}
	return table
}

func (l *liveRegisters) decode() (protocol.Reading, error) {
	r := protocol.Reading{Cells: l.cells(), Values: protocol.Values{}, Flags: map[protocol.Key]bool{}, State: stateIdle}
	r.Balancing = protocol.CellSet(l[regBalancing]) & (1<<len(r.Cells) - 1)
	for _, q := range quantities() {
		switch word := l[q.register]; {
		case q.Role.IsTemperature() && (word == noSensor || word == noSensorAlso):
		case q.Role.IsTemperature() || q.Role == protocol.RoleCurrent:
			r.Values[q.Key] = protocol.Raw(int16(word))
		default:
			r.Values[q.Key] = protocol.Raw(word)
		}
	}
	warnings().Decode(l[regWarnings], r.Flags)
	protections().Decode(l[regProtections], r.Flags)
	status().Decode(l[regStatus], r.Flags)
	if r.Flags[stateCharging] {
		r.State = stateCharging
	} else if r.Flags[stateDischarging] {
		r.State = stateDischarging
	}
	notes, err := judge(r, 10*protocol.Millivolts(l[regVoltage]))
	if err != nil {
		return protocol.Reading{}, plausible.Advise(err, otherMapAdvice)
	}
	r.Notes = notes
	return r, nil
}

const otherMapAdvice = "If it is a PACE board, set its RS485 protocol to PACE Modbus with its display or the maker's tool"

func judge(r protocol.Reading, voltage protocol.Millivolts) ([]protocol.Note, error) {
	const highestVoltage = maxCells * 5000
	notes, err := plausible.Judge(values(), r)
	switch {
	case err != nil:
		return nil, err
	case len(r.Cells) == 0:
		return nil, plausible.Refuse("it would have no cells")
	case voltage > highestVoltage:
		return nil, plausible.Refuse("the pack would be at %s", voltage)
	}
	if note, found := plausible.Mismatch(r, voltage); found {
		notes = append(notes, note)
	}
	return notes, nil
}

// cells drops only the trailing empty channels: a 0 between live cells is a dead one.
func (l *liveRegisters) cells() []protocol.Millivolts {
	words := l[regCells : regCells+maxCells]
	for len(words) > 0 && (words[len(words)-1] == 0 || words[len(words)-1] == unfitted) {
		words = words[:len(words)-1]
	}
	cells := make([]protocol.Millivolts, len(words))
	for i, word := range words {
		cells[i] = protocol.Millivolts(word)
	}
	return cells
}
