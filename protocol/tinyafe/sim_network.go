package tinyafe

import (
	"encoding/binary"
	"packwright/protocol"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"slices"
	"time"
)

// Network is a simulated stack of modules, a [protocol.Simulator].
type Network struct {
	Modules []*Module
	// overheard holds the cells that were last read from each ID.
	overheard map[protocol.ID]extremes
}

type extremes struct{ lowest, highest uint16 }

// NewNetwork returns healthy modules of 16 cells with IDs from 1.
func NewNetwork(modules int) *Network {
	network := &Network{}
	for id := range protocol.ID(modules) {
		network.Modules = append(network.Modules, NewModule(id+1))
	}
	return network
}

// Serve answers one request.
func (n *Network) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	length, known := requestLength(heard)
	switch {
	case !known:
		return 1, nil
	case len(heard) < length:
		return 0, nil
	case !modbus.Sealed(heard[:length]):
		return 1, nil
	}
	id, cmd, args := protocol.ID(heard[0]), heard[1], heard[headerLen:length-modbus.CRCLen]
	for _, module := range n.Modules {
		if !module.listens(id, now) {
			continue
		}
		module.advance(now, n.pack(module))
		if answer := module.execute(cmd, args, now); id != protocol.FactoryID {
			reply = sim.Collide(reply, modbus.Seal(append([]byte{byte(module.ID)}, answer...)...))
		}
	}
	if cmd == cmdCells && modbus.Sealed(reply) {
		n.overhear(id, modbus.Words(modbus.Payload(reply), binary.LittleEndian))
	}
	return length, reply
}

func requestLength(heard []byte) (length int, known bool) {
	const bare, byteCountAt = headerLen + modbus.CRCLen, 6
	if len(heard) < headerLen {
		return bare, true
	}
	switch cmd := heard[1]; cmd {
	case cmdReset, cmdWriteID, cmdBalancing, cmdDO1, cmdDO2:
		return bare + 1, true
	case cmdSettingsTable:
		return bare + 3, true
	case cmdReadRegisters:
		return bare + 4, true
	case cmdWriteRegisters:
		if len(heard) <= byteCountAt {
			return bare + 5, true
		}
		return bare + 5 + int(heard[byteCountAt]), true
	default:
		live := cmd >= cmdSynchronize && cmd <= cmdBalancingState
		return bare, live || cmd == cmdReadID || cmd == cmdVersion || cmd == cmdSerial
	}
}

func (n *Network) overhear(id protocol.ID, cells []uint16) {
	cells = slices.DeleteFunc(cells, func(mv uint16) bool { return mv == 0 })
	if len(cells) == 0 {
		return
	}
	if n.overheard == nil {
		n.overheard = map[protocol.ID]extremes{}
	}
	n.overheard[id] = extremes{slices.Min(cells), slices.Max(cells)}
}

// pack gives the lowest and highest cell that a module knows of.
func (n *Network) pack(m *Module) extremes {
	cells := m.configuredCells()
	known := extremes{slices.Min(cells), slices.Max(cells)}
	for _, other := range n.overheard {
		known = extremes{min(known.lowest, other.lowest), max(known.highest, other.highest)}
	}
	return known
}
