package can

import "time"

// Node is the simulated equipment on a CAN bus.
type Node interface {
	// Hear returns the frames that answer one.
	Hear(frame Frame, now time.Time) []Frame
	// Due returns the frames that are sent unasked.
	Due(now time.Time) []Frame
}

// Adapter is a simulated SLCAN adapter on a 500 kbit/s bus. It is a
// [packwright/protocol.Simulator] and a [packwright/protocol.Streamer].
type Adapter struct {
	Bus Node

	open, rightRate bool
}

// Serve carries out one command.
func (a *Adapter) Serve(heard []byte, now time.Time) (used int, reply []byte) {
	line, _, found := CutLine(heard)
	if !found {
		if len(heard) > LongestLine {
			return len(heard), nil
		}
		return 0, nil
	}
	used, reply = len(line)+1, []byte{endOfLine}
	frame, isFrame := Parse(line)
	switch command := string(heard[:used]); {
	case isFrame && a.open:
		reply = []byte("z\r")
		if a.rightRate {
			reply = appendLines(reply, a.Bus.Hear(frame, now))
		}
	case command == CloseChannel && a.open:
		a.open = false
	case command == OpenChannel && !a.open:
		a.open = true
	case len(line) == 2 && line[0] == 'S' && !a.open:
		a.rightRate = command == Set500k
	default:
		reply = []byte{bell}
	}
	return used, reply
}

// Unprompted passes on what the bus says unasked.
func (a *Adapter) Unprompted(now time.Time) []byte {
	if !a.open || !a.rightRate {
		return nil
	}
	return appendLines(nil, a.Bus.Due(now))
}

func appendLines(lines []byte, frames []Frame) []byte {
	for _, frame := range frames {
		lines = append(lines, frame.Line()...)
	}
	return lines
}
