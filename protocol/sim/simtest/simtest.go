// Package simtest connects a family's tests to simulated or scripted boards.
package simtest

import (
	"bytes"
	"encoding/hex"
	"packwright/protocol"
	"packwright/protocol/bus"
	"packwright/protocol/sim"
	"strings"
	"testing"
	"time"
)

// Connect runs a family's driver against boards until the test ends. The line
// records requests. Call it inside [testing/synctest.Test], so that time-outs cost nothing.
func Connect(
	tb testing.TB, family *protocol.Family, boards protocol.Simulator, options protocol.Options,
) (protocol.Driver, *sim.Line) {
	tb.Helper()
	line := sim.NewLine(family.Line, boards)
	line.Record()
	port, err := line.Open(family.Line.Baud)
	if err != nil {
		tb.Fatal(err)
	}
	link := bus.New(port, family.Line, bus.NewLog(nil))
	tb.Cleanup(link.Close)
	driver := family.NewDriver(link, options)
	if starter, ok := driver.(protocol.Starter); ok {
		if err := starter.Start(tb.Context()); err != nil {
			tb.Fatal(err)
		}
	}
	return driver, line
}

// Hex decodes bytes as a datasheet prints them. It panics on anything else.
func Hex(text string) []byte {
	data, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return data
}

// Script is a board that answers the requests it lists, byte for byte, and no others.
type Script []Exchange

// Exchange is a request and its reply.
type Exchange struct{ Request, Reply []byte }

// Serve makes a Script a [protocol.Simulator].
func (s Script) Serve(heard []byte, _ time.Time) (used int, reply []byte) {
	for _, exchange := range s {
		if bytes.Equal(heard, exchange.Request) {
			return len(heard), exchange.Reply
		}
	}
	return len(heard), nil
}
