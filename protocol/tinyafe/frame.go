package tinyafe

import (
	"packwright/protocol"
	"packwright/protocol/modbus"
)

type command = byte

const (
	cmdNack command = 0 // replies only
	cmdAck  command = 1 // replies only

	cmdReset          command = 2
	cmdReadRegisters  command = 3
	cmdReadID         command = 4
	cmdWriteID        command = 5
	cmdBalancing      command = 6
	cmdDO1            command = 7
	cmdDO2            command = 8
	cmdSettingsTable  command = 13
	cmdWriteRegisters command = 16
	cmdSynchronize    command = 19
	cmdCells          command = 20
	cmdTemperatures   command = 21
	cmdLowestCell     command = 22
	cmdHighestCell    command = 23
	cmdVoltage        command = 24
	cmdStates         command = 25
	cmdBalancingState command = 26
	cmdVersion        command = 30
	cmdSerial         command = 31
)

const (
	headerLen  = 2 // ID and command
	nackLen    = 6
	versionLen = 7
	serialLen  = 12
)

// The datasheet lists no NACK codes. These are the maker's on its other product.
const (
	nackBadCommand = 0
	nackBadCRC     = 1
)

func request(id protocol.ID, what string, cmd command, args ...byte) protocol.Request {
	return protocol.Request{Board: id, What: what, Frame: modbus.Seal(append([]byte{byte(id), cmd}, args...)...)}
}

// answeredBy makes a request wait for a reply, or a NACK. A broadcast gets neither.
func answeredBy(req protocol.Request, longest int, match protocol.Matcher) protocol.Request {
	if req.Board == protocol.FactoryID {
		req.Match = nil
		return req
	}
	nack := modbus.Expect([]byte{byte(req.Board), cmdNack, req.Frame[1]}, nackLen)
	req.ReplyLen, req.Match, req.Refusal = longest, modbus.Either(match, nack), refusal
	return req
}

// expecting is for a reply that repeats the command, then has prefix and size more bytes.
func expecting(req protocol.Request, size int, prefix ...byte) protocol.Request {
	header := append([]byte{req.Frame[0], req.Frame[1]}, prefix...)
	length := len(header) + size + modbus.CRCLen
	return answeredBy(req, length, modbus.Expect(header, length))
}

// counted is for a reply that says how many bytes follow.
func counted(req protocol.Request, size int) protocol.Request {
	return expecting(req, size, byte(size))
}

// acknowledged is for a command that changes something, and is answered from ID from.
func acknowledged(req protocol.Request, from protocol.ID) protocol.Request {
	const ackLen = 5
	req.Changes = true
	return answeredBy(req, nackLen, modbus.Expect([]byte{byte(from), cmdAck, req.Frame[1]}, ackLen))
}

// cellsRequest takes a reply of any number of cells.
func cellsRequest(id protocol.ID) protocol.Request {
	const overhead = headerLen + 1 + modbus.CRCLen
	return answeredBy(request(id, "read cells", cmdCells), overhead+2*maxCells, func(b []byte) (int, protocol.Verdict) {
		if len(b) < overhead || b[0] != byte(id) || b[1] != cmdCells || b[2] == 0 || b[2]%2 == 1 || b[2] > 2*maxCells {
			return 0, protocol.NoMatch
		}
		return modbus.Expect(nil, overhead+int(b[2]))(b)
	})
}

func refusal(reply []byte) *protocol.Refusal {
	if reply[1] != cmdNack {
		return nil
	}
	switch code := reply[3]; code {
	case nackBadCommand:
		return &protocol.Refusal{Code: code, Meaning: "probably a command or value that it does not take"}
	case nackBadCRC:
		return &protocol.Refusal{Code: code, Meaning: "probably a request damaged on the way", Transient: true}
	default:
		return &protocol.Refusal{Code: code, Meaning: "the maker does not say what it means"}
	}
}
