//go:build bench && linux

// Package bench measures the speed targets against simulated modules on a
// pseudo-terminal. scripts/bench.sh builds what it needs and runs it.
package bench

import (
	"context"
	"math"
	"math/rand/v2"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"testing"
	"time"
)

const (
	fullPack = 20
	// settle lets a program find the modules before it is measured.
	settle = 4 * time.Second
	span   = 15 * time.Second
)

// pack is modules whose cells flicker by a millivolt, as real ones do, so that
// every reading changes the window. It counts the requests that it hears.
type pack struct {
	*tinyafe.Network
	line   *sim.Line
	port   string
	random *rand.Rand
	silent protocol.ID

	cells, status map[protocol.ID]int
	// heardAt is when the last request for a serial number arrived.
	heardAt time.Time
}

func newPack(b *testing.B, modules int, latency time.Duration) *pack {
	b.Helper()
	p := &pack{Network: tinyafe.NewNetwork(modules), random: rand.New(rand.NewPCG(1, 1)), cells: map[protocol.ID]int{}, status: map[protocol.ID]int{}}
	p.line = sim.NewLine(tinyafe.Family().Line, p)
	p.line.SetFaults(sim.Faults{Latency: latency})
	terminal, err := sim.NewTerminal(p.line)
	check(b, err)
	p.port = terminal.Name()
	ctx, stop := context.WithCancel(b.Context())
	served := make(chan error)
	go func() { served <- terminal.Serve(ctx) }()
	b.Cleanup(func() {
		stop()
		check(b, <-served)
	})
	return p
}

func (p *pack) Serve(heard []byte, now time.Time) (int, []byte) {
	used, reply := p.Network.Serve(heard, now)
	id := protocol.ID(heard[0])
	if len(reply) == 0 || id == p.silent {
		return used, nil
	}
	const readRegisters, readCells, readSerial, firstStatus = 3, 20, 31, 16
	switch command := heard[1]; {
	case command == readCells || command == readRegisters && heard[3] == 0:
		p.cells[id]++
		for i := range p.Modules[id-1].Cells {
			p.Modules[id-1].Cells[i] = protocol.Millivolts(3700 + (5*int(id)+7*i)%11 + p.random.IntN(2))
		}
	case command == readRegisters && heard[3] == firstStatus:
		p.status[id]++
	case command == readSerial && id == 1:
		p.heardAt = now
	}
	return used, reply
}

// rates listens for a while, and gives the slowest module's reads a second.
func (p *pack) rates(duration time.Duration) (cells, status float64) {
	p.line.Touch(func() {
		clear(p.cells)
		clear(p.status)
	})
	start := time.Now()
	time.Sleep(duration)
	cells, status = math.Inf(1), math.Inf(1)
	p.line.Touch(func() {
		for _, module := range p.Modules {
			if seconds := time.Since(start).Seconds(); module.ID != p.silent {
				cells, status = min(cells, float64(p.cells[module.ID])/seconds), min(status, float64(p.status[module.ID])/seconds)
			}
		}
	})
	return cells, status
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
