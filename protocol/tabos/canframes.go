package tabos

import (
	"bytes"
	"encoding/binary"
	"packwright/protocol"
	"packwright/protocol/can"
)

const (
	firstCANID = 0x460
	canDataLen = 8
	// parts is how many frames carry a report. Their indexes start at 1.
	parts = 3

	orderAutomatic = 0xAA
	automaticStart = 0xE0
	automaticStop  = 0x60
)

func canFrame(id protocol.ID, data ...byte) can.Frame {
	padded := make([]byte, canDataLen)
	copy(padded, data)
	return can.Frame{ID: firstCANID + uint16(id), Data: padded}
}

// canRequest is answered by a pack in automatic mode too: its frames are the same.
func canRequest(id protocol.ID) protocol.Request {
	return answeredByReport(id, "read status", canFrame(id, address(id)))
}

func answeredByReport(id protocol.ID, what string, frame can.Frame) protocol.Request {
	return protocol.Request{
		Board: id, What: what, Frame: frame.Line(), ReplyLen: parts * can.LongestLine,
		Match: func(b []byte) (int, protocol.Verdict) {
			if _, n := gather(id, b); n > 0 {
				return n, protocol.Intact
			}
			return 0, protocol.NoMatch
		},
	}
}

// gather takes a report from lines that begin with its first frame, and says
// how many bytes they span, or 0. Other traffic may lie between its frames. One
// of its own out of turn ends it, so that two reports are never mixed.
func gather(id protocol.ID, b []byte) (data [parts][]byte, n int) {
	if len(b) == 0 || b[0] != 't' {
		return data, 0
	}
	rest := b
	for next := 1; next <= parts; {
		line, after, found := can.CutLine(rest)
		if !found {
			return data, 0
		}
		rest = after
		index, payload := part(id, line)
		switch {
		case index == next && (next > 1 || bytes.Count(line, []byte("t")) == 1):
			data[next-1] = payload
			next++
		case index != 0 || next == 1:
			return data, 0
		}
	}
	return data, len(b) - len(rest)
}

// part gives the index of a line that belongs to a pack's report, or 0.
func part(id protocol.ID, line []byte) (index int, payload []byte) {
	frame, ok := can.Parse(line)
	if !ok || frame.ID != firstCANID+uint16(id) || len(frame.Data) != canDataLen ||
		frame.Data[0] != address(id) || frame.Data[1] > parts {
		return 0, nil
	}
	return int(frame.Data[1]), frame.Data[2:]
}

func decodeCAN(id protocol.ID, reply []byte) report {
	data, _ := gather(id, reply)
	word := func(part, at int) uint16 { return binary.LittleEndian.Uint16(data[part][at:]) }
	return report{
		voltage: word(0, 0), current: word(0, 2), status: word(0, 4),
		timeToFull: word(1, 0), timeToEmpty: word(1, 2), soc: uint16(data[1][4]), soh: uint16(data[1][5]),
		remaining: word(2, 0), energy: word(2, 2), temperature: word(2, 4),
	}
}
