// Package pace speaks PACE's Modbus map: up to 16 packs of up to 16 cells on
// one RS485 line.
package pace

import (
	"packwright/protocol"
	"regexp"
	"time"
)

const (
	maxCells = 16
	lastID   = 16
)

// Family describes PACE boards.
func Family() *protocol.Family {
	return &protocol.Family{
		Name:  "pace",
		Title: "PACE",
		Noun:  "pack",
		// The datasheet asks for more than 100 ms between frames.
		Line:      protocol.Line{Baud: 9600, Gap: 110 * time.Millisecond, Timeout: 200 * time.Millisecond, Attempts: 3},
		Addresses: protocol.Addresses{Usual: []protocol.ID{1}, First: 1, Last: lastID, Highest: lastID},
		Period:    500 * time.Millisecond,
		MaxCells:  maxCells,
		Values:    values(),
		Flags:     protocol.FlagsOf(protections(), warnings(), status()),
		States: []protocol.Choice{
			{Name: stateIdle, Label: "Idle"},
			{Name: stateCharging, Label: "Charging"},
			{Name: stateDischarging, Label: "Discharging"},
		},
		Info: []protocol.InfoField{
			{Key: infoFirmware, Label: "Firmware", Version: true},
			{Key: infoSerial, Label: "Board serial number", MaxLen: textLen},
			{Key: infoPackSerial, Label: "Pack serial number", MaxLen: textLen},
		},
		Settings: settings(),
		Rules:    rules(),
		Advice: []string{
			"Use the RS485 socket next to CAN, and try swapping A and B.",
			"Set the board's RS485 protocol to PACE Modbus.",
			"With all address switches off a pack does not answer.",
		},
		Remarks:   []string{"PACE's ASCII protocol, on the RS232 and pack-to-pack sockets, is not supported."},
		Recognise: recognise,
		NewDriver: func(link protocol.Link, _ protocol.Options) protocol.Driver { return newDriver(link) },
		NewDemo:   func() protocol.Simulator { return newDemo() },

		Parallel:   true,
		Protection: protection(),
	}
}

var asciiFrame = regexp.MustCompile(`~[0-9A-Fa-f]{12}`)

func recognise(heard []byte) string {
	if !asciiFrame.Match(heard) {
		return ""
	}
	return "PACE's ASCII protocol (lines that start with ~), so this is the wrong socket or mode: " +
		"move the cable to the RS485 socket next to CAN, and set the board's protocol to PACE Modbus"
}
