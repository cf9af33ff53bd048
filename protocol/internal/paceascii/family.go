// Package paceascii speaks PACE's ASCII protocol: a bank behind its master's
// RS232 socket, or packs that each answer their own address on RS485.
package paceascii

import (
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"time"
)

const (
	lastID = 16
	gap    = 200 * time.Millisecond
	// timeout is a little more than the half second that a board may take.
	timeout = 600 * time.Millisecond
)

// Title names the family for people.
const Title = "PACE RS232/ASCII"

// Family describes PACE boards that are reached by the ASCII protocol.
func Family() *protocol.Family {
	return &protocol.Family{
		Name:  "pace-ascii",
		Title: Title,
		Noun:  "pack",
		Line:  protocol.Line{Baud: 9600, Gap: gap, Timeout: timeout, Attempts: 3},
		// On RS232 any address finds the bank. On RS485 the slaves begin at 2, and a lone pack may be at 0.
		Addresses: protocol.Addresses{Usual: []protocol.ID{1, 2}, First: 0, Last: lastID, Highest: lastID},
		Period:    time.Second,
		MaxCells:  pacetable.MaxCells,
		Values:    values(),
		Flags:     flags(),
		States:    pacetable.States(),
		Info:      pacetable.Info(0),
		Settings:  settings(),
		Rules:     pacetable.Rules(),
		Controls:  controls(),
		Advice: []string{
			"Use the master pack's RS232 socket (RJ11), with an RS232 adapter rather than a TTL or RS485 one.",
			"Usually pin 3 comes from the board, 4 goes to it and 5 is ground; models differ, so try swapping 3 and 4.",
		},
		LoneBoard: "In a rack only the master's RS232 socket passes on the other packs: " +
			"to read them all, put the cable there.",
		Remarks:   []string{"Switching MOSFETs, shutting down and calibrating are not offered."},
		Recognise: Recognise,
		NewDriver: func(link protocol.Link, _ protocol.Options) protocol.Driver { return newDriver(link) },
		NewDemo:   func() protocol.Simulator { return newDemo() },

		Parallel:   true,
		Protection: pacetable.Protection(),
	}
}
