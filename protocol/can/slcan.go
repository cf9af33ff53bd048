// Package can carries CAN frames as SLCAN, the lines of text that serial CAN
// adapters speak. A SocketCAN interface is made to look like such an adapter.
package can

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strconv"
)

// The adapter's commands. A bare CR is never sent: some firmware takes it to
// mean "the last command again".
const (
	CloseChannel = "C\r"
	Set500k      = "S6\r"
	OpenChannel  = "O\r"
)

const (
	endOfLine    = '\r'
	bell         = '\a'
	headLen      = 5 // "t", three digits of ID, one of length
	timestampLen = 4
	mostData     = 8
	highestID    = 0x7FF
)

// LongestLine is the length of a full frame with a timestamp.
const LongestLine = headLen + 2*mostData + timestampLen + 1

// Frame is a data frame with an 11-bit ID.
type Frame struct {
	ID   uint16
	Data []byte
}

// Line gives the frame in SLCAN.
func (f Frame) Line() []byte { return fmt.Appendf(nil, "t%03X%d%X\r", f.ID, len(f.Data), f.Data) }

// CutLine divides b after its first line, whose ending it drops. An adapter's
// "no" is a BEL with no CR, so that ends a line too.
func CutLine(b []byte) (line, rest []byte, found bool) {
	for i, c := range b {
		if c == endOfLine || c == bell {
			return b[:i], b[i+1:], true
		}
	}
	return nil, b, false
}

// Parse reads a line without its ending. It reports false for anything but a
// well-formed data frame with an 11-bit ID. Stray bytes before one are skipped.
func Parse(line []byte) (Frame, bool) {
	start := bytes.LastIndexByte(line, 't')
	if start < 0 || len(line)-start < headLen {
		return Frame{}, false
	}
	head, digits := line[start:start+headLen], line[start+headLen:]
	id, err := strconv.ParseUint(string(head[1:4]), 16, 16)
	length := int(head[4] - '0')
	whole := len(digits) == 2*length || len(digits) == 2*length+timestampLen
	if err != nil || id > highestID || length > mostData || !whole {
		return Frame{}, false
	}
	data, err := hex.AppendDecode(nil, digits)
	if err != nil {
		return Frame{}, false
	}
	return Frame{ID: uint16(id), Data: data[:length]}, true
}
