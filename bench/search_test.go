//go:build bench && linux

package bench

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/port"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"time"
)

// atOwnBaud is the computer's ports, with boards that hear only at one baud rate.
// A pseudo-terminal carries every rate alike.
type atOwnBaud struct {
	port.Host
	baud int
}

func (s atOwnBaud) Open(ctx context.Context, name string, baud int) (protocol.Port, error) {
	opened, err := s.Host.Open(ctx, name, baud)
	if err != nil {
		return nil, err
	}
	return &baudGate{Port: opened, own: s.baud, baud: baud}, nil
}

type baudGate struct {
	protocol.Port
	own, baud int
}

func (g *baudGate) SetBaud(baud int) error {
	g.baud = baud
	return g.Port.(protocol.BaudSetter).SetBaud(baud)
}

func (g *baudGate) Write(data []byte) error {
	if g.baud != g.own {
		return nil
	}
	return g.Port.Write(data)
}

// onAuto serves boards on the only port that Auto sees.
func onAuto(b *testing.B, line protocol.Line, boards protocol.Simulator) scan.Query {
	b.Helper()
	terminal, err := sim.NewTerminal(sim.NewLine(line, boards))
	check(b, err)
	b.Setenv(port.ListVariable, terminal.Name())
	served := make(chan error)
	go func() { served <- terminal.Serve(b.Context()) }()
	b.Cleanup(func() { check(b, <-served) })
	return scan.Query{Config: connection.Config{Ports: atOwnBaud{baud: line.Baud}}}
}

// BenchmarkSearch times Auto, with no family remembered, on each family's demo boards.
func BenchmarkSearch(b *testing.B) {
	for _, family := range families.All() {
		if family.Manual {
			continue
		}
		b.Run(family.Name, func(b *testing.B) {
			q := onAuto(b, family.Line, family.NewDemo())
			start := time.Now()
			conn, err := scan.First(b.Context(), q)
			check(b, err)
			defer conn.Close()
			b.ReportMetric(time.Since(start).Seconds(), "first-board-s")
			check(b, scan.Sweep(b.Context(), conn, nil))
			b.ReportMetric(time.Since(start).Seconds(), "all-boards-s")
		})
	}
}

func BenchmarkSilentPort(b *testing.B) {
	q := onAuto(b, tinyafe.Family().Line, tinyafe.NewNetwork(0))
	start := time.Now()
	_, err := scan.First(b.Context(), q)
	var notFound *scan.NotFound
	if !errors.As(err, &notFound) || !notFound.Conclusive() {
		b.Fatal("the search did not end with no board: ", err)
	}
	b.ReportMetric(time.Since(start).Seconds(), "give-up-s")
}
