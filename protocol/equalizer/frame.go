package equalizer

import (
	"bytes"
	"encoding/binary"
	"packwright/protocol"
)

const (
	cmdCells      = 0xF0
	cmdDifference = 0xF2
	cmdCurrent    = 0xF4
	cmdSwitch     = 0xF6
	cmdStatus     = 0xFF
)

const (
	requestStart = "\x55\xAA"
	replyStart   = "\xEB\x90"
	requestLen   = 7
	replyLen     = 74
)

// Offsets in a frame. From atVoltage on they are the status reply's.
const (
	atID          = 2
	atCommand     = 3
	atData        = 4
	atVoltage     = 4
	atAverage     = 6
	atDetected    = 8
	atHighest     = 9
	atLowest      = 10
	atDirection   = 11
	atAlarms      = 12
	atSpread      = 13
	atCurrent     = 15
	atDifference  = 17
	atMaxCurrent  = 19
	atSwitch      = 21
	atConfigured  = 22
	atCells       = 23
	atTemperature = 71
)

// The bits at atDirection and atAlarms.
const (
	bitCharging    = 1 << 0
	bitDischarging = 1 << 1

	bitCellCount   = 1 << 0
	bitResistance  = 1 << 1
	bitOverVoltage = 1 << 2
)

func seal(body []byte) []byte { return append(body, checksum(body)) }

func sealed(frame []byte) bool { return checksum(frame[:len(frame)-1]) == frame[len(frame)-1] }

func checksum(data []byte) (sum byte) {
	for _, b := range data {
		sum += b
	}
	return sum
}

func wordAt(frame []byte, at int) uint16 { return binary.BigEndian.Uint16(frame[at:]) }

func request(id protocol.ID, what string, command byte, data uint16) protocol.Request {
	header := append([]byte(replyStart), byte(id), command)
	return protocol.Request{
		Board: id, What: what, ReplyLen: replyLen, Changes: command != cmdStatus,
		Frame: seal(binary.BigEndian.AppendUint16(append([]byte(requestStart), byte(id), command), data)),
		Match: func(b []byte) (int, protocol.Verdict) {
			switch {
			case len(b) < replyLen || !bytes.HasPrefix(b, header):
				return 0, protocol.NoMatch
			case !sealed(b[:replyLen]) || command == cmdStatus && !wellFormed(b[:replyLen]):
				return 0, protocol.Damaged
			default:
				return replyLen, protocol.Intact
			}
		},
	}
}

// wellFormed backs up a checksum that passes by chance once in 256. A second
// start means a reply that was cut short, with the next one behind it.
func wellFormed(status []byte) bool {
	return max(status[atDetected], status[atConfigured], status[atHighest], status[atLowest]) <= maxCells &&
		status[atSwitch] <= 1 && !bytes.Contains(status[atCells:replyLen-1], []byte(replyStart))
}
