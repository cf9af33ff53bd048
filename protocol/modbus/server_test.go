package modbus

import (
	"bytes"
	"packwright/protocol"
	"testing"
)

type twoRegisters map[uint16]uint16

func (r twoRegisters) Registers(function Function) map[uint16]uint16 {
	if function != ReadHolding {
		return nil
	}
	return r
}

func (r twoRegisters) Store(first uint16, values []uint16) uint8 {
	if first != 1 || len(values) != 1 {
		return IllegalAddress
	}
	r[1] = values[0]
	return 0
}

func TestServe(t *testing.T) {
	device := twoRegisters{0: 0x1234, 1: 0}
	find := func(id protocol.ID) Device {
		if id != 1 {
			return nil
		}
		return device
	}
	for _, step := range []struct {
		name    string
		request []byte
		used    int
		reply   []byte
	}{
		{"write", Write(1, 1, 0xABCD).Frame, 11, Seal(1, 16, 0, 1, 0, 1)},
		{"read", Read(1, ReadHolding, 0, 2).Frame, 8, Seal(1, 3, 4, 0x12, 0x34, 0xAB, 0xCD)},
		{"past the end", Read(1, ReadHolding, 1, 2).Frame, 8, Seal(1, 0x83, IllegalAddress)},
		{"no registers", Read(1, ReadHolding, 0, 0).Frame, 8, Seal(1, 0x83, IllegalValue)},
		{"other function", Read(1, ReadInput, 0, 1).Frame, 8, Seal(1, 0x84, IllegalFunction)},
		{"refused write", Write(1, 0, 1).Frame, 11, Seal(1, 0x90, IllegalAddress)},
		{"other address", Read(2, ReadHolding, 0, 1).Frame, 8, nil},
		{"half a request", Write(1, 1, 1).Frame[:9], 0, nil},
		{"bad checksum", []byte{1, 3, 0, 0, 0, 1, 0, 0}, 1, nil},
	} {
		if used, reply := Serve(step.request, find); used != step.used || !bytes.Equal(reply, step.reply) {
			t.Errorf("%s: used %d and answered % X, want %d and % X", step.name, used, reply, step.used, step.reply)
		}
	}
}
