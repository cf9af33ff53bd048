// Package packtest gives tests a simulated pack, a connection to it and a home
// folder. Use it inside [testing/synctest.Test], so that time-outs cost nothing.
package packtest

import (
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/app/home"
	"packwright/protocol"
	"packwright/protocol/sim"
	"testing"
)

// Port is the name of the pack's port.
const Port = "ttyA"

// Pack is simulated boards on a bench.
type Pack struct {
	Family *protocol.Family
	Line   *sim.Line
	Bench  *sim.Bench
	Home   home.Dir
}

// New plugs boards in at [Port]. The line records requests.
func New(tb testing.TB, family *protocol.Family, boards protocol.Simulator) *Pack {
	p := &Pack{Family: family, Line: sim.NewLine(family.Line, boards), Bench: &sim.Bench{}}
	p.Home = home.Dir(tb.TempDir())
	p.Line.Record()
	p.Bench.Plug(Port, p.Line)
	return p
}

// Config reaches the bench.
func (p *Pack) Config() connection.Config {
	return connection.Config{Ports: p.Bench, Events: &events.Log{}}
}

// Connect opens the port until the test ends, and identifies the given boards.
func (p *Pack) Connect(tb testing.TB, ids ...protocol.ID) *connection.Conn {
	tb.Helper()
	conn, err := connection.Open(tb.Context(), p.Config(), Port, p.Family)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(conn.Close)
	for _, id := range ids {
		if _, err := conn.Hold(tb.Context(), id); err != nil {
			tb.Fatal(err)
		}
	}
	return conn
}

// Sent counts the recorded requests whose second byte, the command, is one of those given.
func (p *Pack) Sent(commands ...byte) (count int) {
	for _, request := range p.Line.Requests() {
		for _, command := range commands {
			if len(request.Frame) > 1 && request.Frame[1] == command {
				count++
			}
		}
	}
	return count
}
