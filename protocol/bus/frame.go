package bus

import (
	"fmt"
	"packwright/protocol"
	"strings"
	"time"
)

// Kind says what a logged frame was.
type Kind uint8

// The kinds of frame.
const (
	Sent Kind = iota
	Reply
	Late
	Garbled
	Echo
	Stray
	Silence // no frame: the time-out of one
)

// Frame is one entry of the traffic log.
type Frame struct {
	Time  time.Time
	Kind  Kind
	Board protocol.ID
	What  string // the request, in words
	Bytes []byte
}

// String gives the frame as a line, in words and in hex.
func (f Frame) String() string {
	return strings.TrimSpace(fmt.Sprintf("%-58s % X", f.Words(), f.Bytes))
}

// Words gives the frame's time, direction and meaning.
func (f Frame) Words() string {
	direction, words := "RX", fmt.Sprintf("ID %-2d ", f.Board)
	switch f.Kind {
	case Sent:
		direction, words = "TX", words+f.What
	case Reply:
		words += "reply to " + f.What
	case Late:
		words += "late reply to " + f.What + ", not used"
	case Garbled:
		words += "bad checksum in reply to " + f.What
	case Echo:
		words += "adapter's echo of " + f.What
	case Stray:
		words = "stray bytes"
	case Silence:
		direction, words = "--", words+"no answer to "+f.What
	}
	return fmt.Sprintf("%s %s %s", f.Time.Format("15:04:05.000"), direction, words)
}
