package tinyafe

import (
	"fmt"
	"packwright/protocol"
)

// withStatus fills in a reading from registers regSensor1 up to liveEnd.
func withStatus(r protocol.Reading, registers []uint16) protocol.Reading {
	at := func(register int) uint16 { return registers[register-regSensor1] }
	r.Values = protocol.Values{
		valueVoltage:           voltage(at(regVoltage), at(regVoltage+1), r.CellSum()),
		valueBalancingDuration: protocol.Raw(at(regBalancingDuration)),
		valueLowestCell:        protocol.Raw(at(regLowestCell)),
		valueHighestCell:       protocol.Raw(at(regHighestCell)),
		valuePackLowestCell:    protocol.Raw(at(regPackLowestCell)),
		valuePackHighestCell:   protocol.Raw(at(regPackHighestCell)),
	}
	addTemperatures(r.Values, at(regPCB), at(regSensor1), at(regSensor2))
	r.Balancing = protocol.CellSet(at(regBalancingCells))
	r.State, r.Flags = decodeState(at(regState), at(regProtections))
	return r
}

// voltage joins two words whose order the datasheet does not give. The right
// order is the one nearer the sum of the cells.
func voltage(first, second uint16, cellSum protocol.Millivolts) protocol.Raw {
	distance := func(v protocol.Raw) protocol.Raw { return max(v-protocol.Raw(cellSum), protocol.Raw(cellSum)-v) }
	lowFirst := protocol.Raw(second)<<16 | protocol.Raw(first)
	highFirst := protocol.Raw(first)<<16 | protocol.Raw(second)
	if distance(highFirst) < distance(lowFirst) {
		return highFirst
	}
	return lowFirst
}

func addTemperatures(values protocol.Values, pcb, sensor1, sensor2 uint16) {
	for key, word := range map[protocol.Key]uint16{valuePCB: pcb, valueSensor1: sensor1, valueSensor2: sensor2} {
		if int16(word) != notConnected {
			values[key] = protocol.Raw(int16(word))
		}
	}
}

func decodeState(state, tripped uint16) (string, map[protocol.Key]bool) {
	set := make(map[protocol.Key]bool, 16)
	set[flagSynchronized] = state>>synchronizedBit&1 == 1
	for bit, flag := range protections() {
		set[flag.Key] = tripped>>bit&1 == 1
	}
	for bit, flag := range inputsAndOutputs() {
		set[flag.Key] = state>>(firstIOBit+bit)&1 == 1
	}
	if code, known := int(state&stateMask), states(); code < len(known) {
		return known[code].Name, set
	}
	return fmt.Sprintf("unknown_%d", state&stateMask), set
}
