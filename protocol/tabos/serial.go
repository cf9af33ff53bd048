package tabos

import (
	"bytes"
	"encoding/binary"
	"packwright/protocol"
	"slices"
	"strings"
)

const (
	frameStart = "\xAF\xFA"
	frameEnd   = "\xAF\xA0"
)

const (
	cmdRequest = 0x01
	cmdReport  = 0x03
	cmdError   = 0x1F
)

// Offsets in a frame. An error reply has its error bits at atOrder.
const (
	atAddress = 2
	atLength  = 3
	atCommand = 4
	atOrder   = 5
	atData    = 6
)

const (
	// lengthExtra is what the length byte counts besides the data.
	lengthExtra = 3
	// overhead is all of a frame that is not data.
	overhead  = atData + 1 + len(frameEnd)
	errorData = 4
)

// The bits of an error reply.
const (
	errorLength = 1 << iota
	errorCommand
	errorOrder
	errorChecksum
)

func serialFrame(address, command, order byte, data ...byte) []byte {
	body := append([]byte{address, byte(len(data) + lengthExtra), command, order}, data...)
	return slices.Concat([]byte(frameStart), body, []byte{checksum(body)}, []byte(frameEnd))
}

func checksum(body []byte) (sum byte) {
	for _, b := range body {
		sum += b
	}
	return sum
}

func sealed(frame []byte) bool {
	at := len(frame) - len(frameEnd) - 1
	return bytes.HasSuffix(frame, []byte(frameEnd)) && checksum(frame[atAddress:at]) == frame[at]
}

// serialRequest always asks for everything, since a reply does not say what it holds.
func serialRequest(id protocol.ID) protocol.Request {
	const allBasic, allExtended = 0x7F, 0x07
	const reportLen, errorLen = overhead + 2*reportWords, overhead + errorData
	reportHead := append([]byte(frameStart), address(id), 2*reportWords+lengthExtra, cmdReport, address(id))
	errorHead := append([]byte(frameStart), address(id), errorData+lengthExtra, cmdError)
	return protocol.Request{
		Board: id, What: "read status", ReplyLen: reportLen, Refusal: refusal,
		Frame: serialFrame(address(id), cmdRequest, address(id), allBasic, allExtended),
		// The end marker can occur in the data, so only the length finds the end.
		Match: func(b []byte) (int, protocol.Verdict) {
			switch {
			case len(b) >= reportLen && bytes.HasPrefix(b, reportHead):
				// The high bytes of the percentages back up the weak checksum.
				return judge(reportLen, sealed(b[:reportLen]) && b[atData+2*soc] == 0 && b[atData+2*soh] == 0)
			case len(b) >= errorLen && bytes.HasPrefix(b, errorHead):
				return judge(errorLen, sealed(b[:errorLen]))
			default:
				return 0, protocol.NoMatch
			}
		},
	}
}

func judge(length int, intact bool) (int, protocol.Verdict) {
	if !intact {
		return 0, protocol.Damaged
	}
	return length, protocol.Intact
}

func decodeSerial(_ protocol.ID, reply []byte) (words report) {
	for i := range words {
		words[i] = binary.BigEndian.Uint16(reply[atData+2*i:])
	}
	return words
}

// refusal is always transient: the request is a fixed one, so it was damaged on the way.
func refusal(reply []byte) *protocol.Refusal {
	if reply[atCommand] != cmdError {
		return nil
	}
	var wrong []string
	for bit, part := range []string{"length", "command", "order", "checksum"} {
		if reply[atOrder]>>bit&1 == 1 {
			wrong = append(wrong, part)
		}
	}
	meaning := "an error that the maker does not list"
	if wrong != nil {
		meaning = "the request arrived with a wrong " + strings.Join(wrong, " and ")
	}
	return &protocol.Refusal{Code: reply[atOrder], Meaning: meaning, Transient: true}
}
