// Package pace speaks PACE's Modbus map: up to 16 packs of up to 16 cells on
// one RS485 line.
package pace

import (
	"packwright/protocol"
	"packwright/protocol/internal/paceascii"
	"packwright/protocol/internal/pacetable"
	"regexp"
	"time"
)

const (
	maxCells = pacetable.MaxCells
	lastID   = 16
)

// Family describes PACE boards.
func Family() *protocol.Family {
	return &protocol.Family{
		Name:  "pace",
		Title: "PACE",
		Noun:  "pack",
		// The datasheet asks for more than 100 ms between frames.
		Line: protocol.Line{
			Baud: 9600, Gap: 110 * time.Millisecond, Timeout: 200 * time.Millisecond, Attempts: 3,
		},
		Addresses: protocol.Addresses{Usual: []protocol.ID{1}, First: 1, Last: lastID, Highest: lastID},
		Period:    500 * time.Millisecond,
		MaxCells:  maxCells,
		Values:    values(),
		Flags:     protocol.FlagsOf(pacetable.Protections(), pacetable.Warnings(), pacetable.Status()),
		States:    pacetable.States(),
		Info:      pacetable.Info(textLen),
		Settings:  pacetable.Settings(),
		Rules:     pacetable.Rules(),
		Advice: []string{
			"Use the RS485 socket next to CAN, and try swapping A and B.",
			"Set the board's RS485 protocol to PACE Modbus.",
			"With all address switches off a pack does not answer.",
			"The RS232 socket speaks another protocol: for it, choose the family pace-ascii.",
		},
		LoneBoard: "In a daisy-chained rack only the pack with the cable answers Modbus: to read them all, " +
			"use the master's RS232 socket, or wire every pack's Modbus socket in parallel.",
		Remarks: []string{
			"The stored records, the clock and the inverter protocol are reached by the RS232 socket (pace-ascii).",
		},
		Recognise: recognise,
		NewDriver: func(link protocol.Link, _ protocol.Options) protocol.Driver { return newDriver(link) },
		NewDemo:   func() protocol.Simulator { return newDemo() },

		Parallel:   true,
		Protection: pacetable.Protection(),
	}
}

var asciiFrame = regexp.MustCompile(`~[0-9A-Fa-f]{12}`)

func recognise(heard []byte) string {
	if meaning := paceascii.Recognise(heard); meaning != "" {
		return meaning
	}
	if !asciiFrame.Match(heard) {
		return ""
	}
	return "PACE's ASCII protocol (lines that start with ~) and not Modbus: choose the family " +
		paceascii.Title + " (--family pace-ascii), or move the cable to the RS485 socket next to CAN and set the " +
		"board's protocol to PACE Modbus"
}
