package paceascii

import (
	"encoding/hex"
	"fmt"
	"packwright/protocol"
	"strconv"
)

// What begins every frame of PACE's. Other makers use the framing with other values.
const (
	paceVersion = 0x25
	paceDevice  = 0x46
)

// Lengths, in characters.
const (
	headLen     = len("~250146420000")
	trailLen    = len("FD30\r")
	longestInfo = 0xFFF
)

// code is a request's command, or how a reply ended.
type code uint8

// The commands, besides those of the settings groups. No other may be sent:
// some calibrate, erase or shut down.
const (
	cmdAnalog   code = 0x42
	cmdStatus   code = 0x44
	cmdNumber   code = 0x90 // the count of packs on RS232, the pack's address on RS485
	cmdBuzzer   code = 0x99
	cmdRecord   code = 0xA1
	cmdClock    code = 0xB1
	cmdSetClock code = 0xB2
	cmdFirmware code = 0xC1
	cmdSerial   code = 0xC2
)

// How a reply can end. Every command is above lastReplyCode.
const (
	done           code = 0x00
	badChecksum    code = 0x02
	badLength      code = 0x03
	unknownCommand code = 0x04
	refused        code = 0x09
	lastReplyCode  code = 0x0F
)

// frame is a request or a reply, without its checksums.
type frame struct {
	version, address, device uint8
	code                     code
	info                     []byte
}

func paceFrame(address protocol.ID, c code, info ...byte) frame {
	return frame{paceVersion, uint8(address), paceDevice, c, info}
}

func (f frame) isPACE() bool  { return f.version == paceVersion && f.device == paceDevice }
func (f frame) isReply() bool { return f.code <= lastReplyCode }

// frameLen is the length of a frame with so many bytes of INFO.
func frameLen(infoBytes int) int { return headLen + min(2*infoBytes, longestInfo) + trailLen }

func (f frame) encode() []byte {
	text := fmt.Appendf(nil, "~%02X%02X%02X%02X%04X%X",
		f.version, f.address, f.device, uint8(f.code), lengthField(2*len(f.info)), f.info)
	return fmt.Appendf(text, "%04X\r", checksum(text[1:]))
}

// lengthField puts before a count of characters the digit that checks it.
func lengthField(characters int) uint16 {
	n := uint16(characters)
	return -(n>>8+n>>4&0xF+n&0xF)<<12 | n
}

func checksum(text []byte) uint16 {
	var sum uint16
	for _, c := range text {
		sum += uint16(c)
	}
	return -sum
}

// parseFrame reads the frame at the start of b, and gives its length. A damaged one has only its head.
func parseFrame(b []byte) (f frame, n int, verdict protocol.Verdict) {
	if len(b) < headLen || b[0] != '~' {
		return frame{}, 0, protocol.NoMatch
	}
	var head [headLen / 2]byte
	if _, err := hex.Decode(head[:], b[1:headLen]); err != nil {
		return frame{}, 0, protocol.NoMatch
	}
	length := uint16(head[4])<<8 | uint16(head[5])
	characters := int(length & longestInfo)
	n = headLen + characters + trailLen
	if length != lengthField(characters) || len(b) < n {
		return frame{}, 0, protocol.NoMatch
	}
	f = frame{version: head[0], address: head[1], device: head[2], code: code(head[3])}
	body, trail := b[:n-trailLen], b[n-trailLen:n]
	sum, err := strconv.ParseUint(string(trail[:4]), 16, 16)
	if err != nil || uint16(sum) != checksum(body[1:]) || trail[4] != '\r' {
		return f, n, protocol.Damaged
	}
	f.info, err = hex.AppendDecode(nil, body[headLen:])
	if err != nil {
		return f, n, protocol.Damaged
	}
	return f, n, protocol.Intact
}

// refusalOf returns nil for a reply that says "done".
func refusalOf(reply []byte) *protocol.Refusal {
	f, _, _ := parseFrame(reply)
	if !f.isPACE() {
		return nil // another maker's codes mean other things
	}
	refusal := &protocol.Refusal{Code: uint8(f.code), Meaning: "not a documented code"}
	switch f.code {
	case done:
		return nil
	case badChecksum, badLength:
		refusal.Meaning, refusal.Transient = "it heard a bad checksum", true
	case unknownCommand:
		refusal.Meaning = "it does not know the command"
	case refused:
		refusal.Meaning = "it will not do that"
	}
	return refusal
}
