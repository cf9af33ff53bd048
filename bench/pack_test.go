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

// times holds when each module was asked for something.
type times map[protocol.ID][]time.Time

func (t times) add(id protocol.ID, at time.Time) { t[id] = append(t[id], at) }

// pack is modules whose cells flicker by a millivolt, as real ones do, so that
// every reading changes the window. It counts the requests that it hears.
type pack struct {
	*tinyafe.Network
	line   *sim.Line
	port   string
	random *rand.Rand
	silent protocol.ID

	cells, status, command20 times
	// heardAt is when the last request for a serial number arrived.
	heardAt time.Time
}

func newPack(b *testing.B, modules int, latency time.Duration) *pack {
	b.Helper()
	p := &pack{
		Network: tinyafe.NewNetwork(modules), random: rand.New(rand.NewPCG(1, 1)),
		cells: times{}, status: times{}, command20: times{},
	}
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
	case command == readCells:
		p.command20.add(id, now)
		p.cellsRead(id, now)
	case command == readRegisters && heard[3] == 0:
		p.status.add(id, now)
		p.cellsRead(id, now)
	case command == readRegisters && heard[3] == firstStatus:
		p.status.add(id, now)
	case command == readSerial && id == 1:
		p.heardAt = now
	}
	return used, reply
}

func (p *pack) cellsRead(id protocol.ID, now time.Time) {
	p.cells.add(id, now)
	for i := range p.Modules[id-1].Cells {
		p.Modules[id-1].Cells[i] = protocol.Millivolts(3700 + (5*int(id)+7*i)%11 + p.random.IntN(2))
	}
}

// rates holds the slowest module's reads a second.
type rates struct{ cells, status, command20 float64 }

// listen notes requests for a while.
func (p *pack) listen(duration time.Duration) (slowest rates) {
	p.line.Touch(func() {
		clear(p.cells)
		clear(p.status)
		clear(p.command20)
	})
	time.Sleep(duration)
	p.line.Touch(func() { slowest = rates{p.slowest(p.cells), p.slowest(p.status), p.slowest(p.command20)} })
	return slowest
}

// slowest goes by the time from each module's first read to its last. A count over
// a fixed time would be off by a whole read, which is 3% behind a slow adapter.
func (p *pack) slowest(reads times) float64 {
	slowest := math.Inf(1)
	for _, module := range p.Modules {
		switch at := reads[module.ID]; {
		case module.ID == p.silent:
		case len(at) < 2:
			return 0
		default:
			slowest = min(slowest, float64(len(at)-1)/at[len(at)-1].Sub(at[0]).Seconds())
		}
	}
	return slowest
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
