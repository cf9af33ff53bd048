package tinyafe

import (
	"encoding/binary"
	"math/bits"
	"packwright/protocol"
	"packwright/protocol/modbus"
	"slices"
	"time"
)

const (
	longestRead  = 127 // registers
	longestWrite = 50
)

// execute carries out a command and returns the reply, less its ID and checksum.
func (m *Module) execute(cmd command, args []byte, now time.Time) []byte {
	if reply := m.report(cmd, args); reply != nil {
		return reply
	}
	switch {
	case cmd == cmdWriteRegisters && m.store(args, now):
		return append([]byte{cmd}, args[:4]...)
	case m.obey(cmd, args, now):
		return []byte{cmdAck, cmd}
	default:
		return []byte{cmdNack, cmd, nackBadCommand}
	}
}

// report answers a command that only reads, and returns nil for any other.
func (m *Module) report(cmd command, args []byte) []byte {
	r := m.registers()
	bare := func(words ...uint16) []byte { return modbus.AppendWords([]byte{cmd}, binary.LittleEndian, words...) }
	sized := func(order binary.AppendByteOrder, words ...uint16) []byte {
		return modbus.AppendWords([]byte{cmd, byte(2 * len(words))}, order, words...)
	}
	switch cmd {
	case cmdReadRegisters:
		span := modbus.Words(args, binary.BigEndian)
		first, count := int(span[0]), int(span[1])
		if count > 0 && count <= longestRead && first+count <= registerCount {
			return sized(binary.BigEndian, r[first:first+count]...)
		}
	case cmdReadID:
		return []byte{cmd, byte(m.ID)}
	case cmdSettingsTable:
		if table, count := Table(args[0]), args[2]; table <= Current && count > 0 && count <= longestWrite {
			return sized(binary.LittleEndian, m.table(table)[:count]...)
		}
	case cmdCells:
		if m.PadsCells {
			return sized(binary.LittleEndian, r[:maxCells]...)
		}
		return sized(binary.LittleEndian, m.configuredCells()...)
	case cmdTemperatures:
		return sized(binary.LittleEndian, r[regPCB], r[regSensor1], r[regSensor2])
	case cmdLowestCell:
		return bare(r[regLowestCell])
	case cmdHighestCell:
		return bare(r[regHighestCell])
	case cmdVoltage:
		return bare(r[regVoltage], r[regVoltage+1])
	case cmdStates:
		return bare(r[regState], r[regProtections])
	case cmdBalancingState:
		return append(bare(r[regBalancingCells]), byte(r[regBalancingDuration]))
	case cmdVersion:
		reply := modbus.AppendWords([]byte{cmd, versionLen}, binary.LittleEndian, r[regHardware:regSerial]...)
		return reply[:headerLen+versionLen]
	case cmdSerial:
		return sized(binary.LittleEndian, r[regSerial:]...)
	}
	return nil
}

// obey carries out a command that is acknowledged, and reports whether it did.
func (m *Module) obey(cmd command, args []byte, now time.Time) bool {
	switch {
	case cmd == cmdSynchronize:
		m.synchronized = true
	case cmd == cmdWriteID && args[0] >= 1 && args[0] <= lastID:
		m.ID = protocol.ID(args[0])
	case cmd == cmdReset && args[0] <= 1:
		if args[0] == 1 {
			for i, word := range m.table(Default)[:settingCount] {
				m.Settings[i] = int16(word)
			}
		}
		m.restart(now)
	case cmd == cmdBalancing && args[0] <= 1:
		m.balancing = args[0] == 1
	case (cmd == cmdDO1 || cmd == cmdDO2) && args[0] <= 1:
		bit := cmd - cmdDO1
		m.outputs = m.outputs&^(1<<bit) | uint16(args[0])<<bit
	default:
		return false
	}
	return true
}

func (m *Module) store(args []byte, now time.Time) bool {
	span, words := modbus.Words(args[:4], binary.BigEndian), modbus.Words(args[5:], binary.BigEndian)
	first := int(span[0]) - regCells
	if len(words) == 0 || len(words) != int(span[1]) || first < 0 || first+len(words) > settingCount {
		return false
	}
	lowest, highest, stored := m.table(Minimum), m.table(Maximum), m.Settings
	for n, word := range words {
		i := first + n
		if int16(word) < int16(lowest[i]) || int16(word) > int16(highest[i]) {
			return false
		}
		if !slices.Contains(m.Forgets, uint16(regCells+i)) {
			stored[i] = int16(word)
		}
	}
	m.Settings, m.deafUntil = stored, now.Add(storingTakes)
	return true
}

func (m *Module) table(table Table) []uint16 {
	words := make([]uint16, longestWrite)
	for i, s := range settings() {
		limit, step := s.Limit(), max(s.Step, 1)
		raw := [...]protocol.Raw{limit.Min, limit.Max, protocol.Raw(factorySettings()[i]) * step, 0}[table]
		if !m.FineThreshold {
			raw /= step
		}
		words[i] = uint16(raw)
		if table == Current {
			words[i] = uint16(m.Settings[i])
		}
	}
	return words
}

func (m *Module) registers() (r [registerCount]uint16) {
	cells, sensors := m.configuredCells(), m.sensors()
	var sum uint32
	for i, mv := range cells {
		r[i] = mv
		sum += uint32(mv)
	}
	r[regSensor1], r[regSensor2], r[regPCB] = uint16(sensors[0]), uint16(sensors[1]), uint16(m.Temperatures[0])
	r[regLowestCell], r[regHighestCell] = slices.Min(cells), slices.Max(cells)
	r[regVoltage], r[regVoltage+1] = uint16(sum), uint16(sum>>16)
	r[regState], r[regProtections] = m.stateRegister(), m.tripped
	r[regBalancingCells], r[regBalancingDuration] = m.bleeding, uint16(min(100, 25*bits.OnesCount16(m.bleeding)))
	r[regPackLowestCell], r[regPackHighestCell] = m.pack.lowest, m.pack.highest
	for i, value := range m.Settings {
		r[regCells+i] = uint16(value)
	}
	r[regHardware], r[regFirmware], r[regFirmwareInternal], r[regBootloader] = 0x0101, m.Firmware, 240, 2
	copy(r[regSerial:], modbus.Words(m.Serial[:], binary.LittleEndian))
	return r
}

func (m *Module) stateRegister() uint16 {
	const active, protection, firstOutputBit = 1, 2, firstIOBit + 2
	word := m.outputs << firstOutputBit
	if m.synchronized {
		word |= 1 << synchronizedBit
	}
	switch {
	case m.initializing():
		return word
	case m.tripped != 0:
		return word | protection
	default:
		return word | active
	}
}
