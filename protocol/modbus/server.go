package modbus

import (
	"encoding/binary"
	"packwright/protocol"
)

// The most registers that one request may name.
const (
	mostRead    = 125
	mostWritten = 123
)

// Device is the register map of a simulated board.
type Device interface {
	// Registers gives all that a function can read, or nil if the board lacks the function.
	Registers(function Function) map[uint16]uint16
	// Store writes all of values or none, and returns an exception code or 0.
	Store(first uint16, values []uint16) (exception uint8)
}

// Serve does the work of a [protocol.Simulator] for the devices that find
// returns. It returns nil for an empty address.
func Serve(heard []byte, find func(protocol.ID) Device) (used int, reply []byte) {
	length, known := requestLength(heard)
	switch {
	case known && len(heard) < length:
		return 0, nil
	case !known || !Sealed(heard[:length]):
		return 1, nil
	}
	device := find(protocol.ID(heard[0]))
	if device == nil {
		return length, nil
	}
	body, exception := execute(device, heard[:length-CRCLen])
	if exception != 0 {
		return length, Seal(heard[0], heard[1]|exceptionBit, exception)
	}
	return length, Seal(body...)
}

func requestLength(heard []byte) (length int, known bool) {
	const lastFixedLength Function = 6
	if len(heard) < 2 {
		return spanLen + CRCLen, true
	}
	function := Function(heard[1])
	if function == WriteMultiple && len(heard) > spanLen {
		return spanLen + 1 + int(heard[spanLen]) + CRCLen, true
	}
	return spanLen + CRCLen, function == WriteMultiple || function >= 1 && function <= lastFixedLength
}

func execute(device Device, request []byte) (body []byte, exception uint8) {
	function := Function(request[1])
	first, count := binary.BigEndian.Uint16(request[2:]), binary.BigEndian.Uint16(request[4:])
	if function == WriteMultiple {
		data := request[spanLen+1:]
		if count == 0 || count > mostWritten || len(data) != 2*int(count) {
			return nil, IllegalValue
		}
		return request[:spanLen], device.Store(first, Words(data, binary.BigEndian))
	}
	registers := device.Registers(function)
	switch {
	case registers == nil:
		return nil, IllegalFunction
	case count == 0 || count > mostRead:
		return nil, IllegalValue
	}
	body = []byte{request[0], request[1], byte(2 * count)}
	for i := range count {
		word, exists := registers[first+i]
		if !exists {
			return nil, IllegalAddress
		}
		body = binary.BigEndian.AppendUint16(body, word)
	}
	return body, 0
}
