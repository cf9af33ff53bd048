package modbus

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"packwright/protocol"
)

// Function is a Modbus function code.
type Function uint8

// The functions that the families use.
const (
	ReadHolding   Function = 3
	ReadInput     Function = 4
	WriteMultiple Function = 16
)

// The exception codes of the standard.
const (
	IllegalFunction uint8 = 1
	IllegalAddress  uint8 = 2
	IllegalValue    uint8 = 3
)

const (
	exceptionBit = 0x80
	exceptionLen = 5
	headerLen    = 3 // address, function, byte count
	spanLen      = 6 // address, function, first register, count
)

// Read builds the request for count registers from first. [Registers] decodes its reply.
func Read(id protocol.ID, function Function, first uint16, count int) protocol.Request {
	header := []byte{byte(id), byte(function), byte(2 * count)}
	return answered(protocol.Request{
		Board:    id,
		Frame:    Seal(span(id, function, first, count)...),
		What:     "read " + registerRange(first, count),
		ReplyLen: headerLen + 2*count + CRCLen,
	}, header)
}

// Write builds the request that stores values from register first on.
func Write(id protocol.ID, first uint16, values ...uint16) protocol.Request {
	header := span(id, WriteMultiple, first, len(values))
	body := append(bytes.Clone(header), byte(2*len(values)))
	return answered(protocol.Request{
		Board:    id,
		Frame:    Seal(AppendWords(body, binary.BigEndian, values...)...),
		What:     "write " + registerRange(first, len(values)),
		ReplyLen: spanLen + CRCLen,
		Changes:  true,
	}, header)
}

// Registers decodes the reply to a [Read].
func Registers(reply []byte) []uint16 {
	return Words(Payload(reply), binary.BigEndian)
}

// Payload gives the counted bytes of a reply.
func Payload(reply []byte) []byte { return reply[headerLen : len(reply)-CRCLen] }

// Words divides data into 16-bit words.
func Words(data []byte, order binary.ByteOrder) []uint16 {
	words := make([]uint16, len(data)/2)
	for i := range words {
		words[i] = order.Uint16(data[2*i:])
	}
	return words
}

// AppendWords is the reverse of [Words].
func AppendWords(data []byte, order binary.AppendByteOrder, words ...uint16) []byte {
	for _, word := range words {
		data = order.AppendUint16(data, word)
	}
	return data
}

// Expect matches a sealed frame of the given length that starts with header.
func Expect(header []byte, length int) protocol.Matcher {
	return func(b []byte) (int, protocol.Verdict) {
		switch {
		case len(b) < length || !bytes.HasPrefix(b, header):
			return 0, protocol.NoMatch
		case !Sealed(b[:length]):
			return 0, protocol.Damaged
		default:
			return length, protocol.Intact
		}
	}
}

// Either matches what first matches, or else what second does.
func Either(first, second protocol.Matcher) protocol.Matcher {
	return func(b []byte) (int, protocol.Verdict) {
		if n, verdict := first(b); verdict != protocol.NoMatch {
			return n, verdict
		}
		return second(b)
	}
}

func answered(req protocol.Request, header []byte) protocol.Request {
	exception := []byte{header[0], header[1] | exceptionBit}
	req.Match = Either(Expect(header, req.ReplyLen), Expect(exception, exceptionLen))
	req.Refusal = refusal
	return req
}

func refusal(reply []byte) *protocol.Refusal {
	if reply[1]&exceptionBit == 0 {
		return nil
	}
	meaning := "an exception that the maker does not list"
	switch reply[2] {
	case IllegalFunction:
		meaning = "no such function"
	case IllegalAddress:
		meaning = "no such register"
	case IllegalValue:
		meaning = "not allowed"
	}
	return &protocol.Refusal{Code: reply[2], Meaning: meaning}
}

func span(id protocol.ID, function Function, first uint16, count int) []byte {
	return AppendWords([]byte{byte(id), byte(function)}, binary.BigEndian, first, uint16(count))
}

func registerRange(first uint16, count int) string {
	if count == 1 {
		return fmt.Sprintf("register %d", first)
	}
	return fmt.Sprintf("registers %d-%d", first, int(first)+count-1)
}
