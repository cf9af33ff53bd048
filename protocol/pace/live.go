package pace

import (
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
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

type liveRegisters [liveCount]uint16

func values() []protocol.Value { return pacetable.Values(2) }

// liveMap says where each value is held.
func liveMap() map[protocol.Key]int {
	registers := map[protocol.Key]int{
		pacetable.Voltage: regVoltage, pacetable.Current: regCurrent, pacetable.Charge: regSOC,
		pacetable.Health: regSOH, pacetable.Remaining: regRemaining, pacetable.Full: regFull,
		pacetable.Design: regDesign, pacetable.Cycles: regCycles,
		pacetable.MOSFET: regMOSFET, pacetable.Ambient: regAmbient,
	}
	for i := range regMOSFET - regSensors {
		registers[pacetable.SensorKey(i+1)] = regSensors + i
	}
	return registers
}

func (l *liveRegisters) decode() (protocol.Reading, error) {
	r := protocol.Reading{Cells: l.cells(), Values: protocol.Values{}, Flags: map[protocol.Key]bool{}}
	r.Balancing = protocol.CellSet(l[regBalancing]) & (1<<len(r.Cells) - 1)
	registers := liveMap()
	for _, value := range values() {
		switch word := l[registers[value.Key]]; {
		case value.Role.IsTemperature() && (word == noSensor || word == noSensorAlso):
		case value.Role.IsTemperature() || value.Role == protocol.RoleCurrent:
			r.Values[value.Key] = protocol.Raw(int16(word))
		default:
			r.Values[value.Key] = protocol.Raw(word)
		}
	}
	pacetable.Warnings().Decode(l[regWarnings], r.Flags)
	pacetable.Protections().Decode(l[regProtections], r.Flags)
	pacetable.Status().Decode(l[regStatus], r.Flags)
	switch {
	case r.Flags[protocol.StateCharging]:
		r.State = protocol.StateCharging
	case r.Flags[protocol.StateDischarging]:
		r.State = protocol.StateDischarging
	default:
		r.State = pacetable.StateIdle
	}
	notes, err := judge(r, 10*protocol.Millivolts(l[regVoltage]))
	if err != nil {
		return protocol.Reading{}, plausible.Advise(err, otherMapAdvice)
	}
	r.Notes = notes
	return r, nil
}

const otherMapAdvice = "If it is a PACE board, set its RS485 protocol to PACE Modbus " +
	"with its display or the maker's tool"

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
