package sim

import (
	"context"
	"fmt"
	"maps"
	"packwright/protocol"
	"packwright/protocol/port"
	"slices"
	"sync"
)

// DemoPort is the name of the demo's port.
const DemoPort = "demo"

// Bench is a [port.System] whose ports are simulated lines.
type Bench struct {
	mu    sync.Mutex
	lines map[string]*Line
}

// NewDemo returns a bench with a family's demo boards on [DemoPort].
func NewDemo(family *protocol.Family) *Bench {
	bench := &Bench{}
	bench.Plug(DemoPort, NewLine(family.Line, family.NewDemo()))
	return bench
}

// Plug makes a line appear under a name.
func (b *Bench) Plug(name string, line *Line) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.lines == nil {
		b.lines = map[string]*Line{}
	}
	b.lines[name] = line
}

// Pull takes a line away, and returns it.
func (b *Bench) Pull(name string) *Line {
	b.mu.Lock()
	defer b.mu.Unlock()
	line := b.lines[name]
	delete(b.lines, name)
	line.Unplug(0)
	return line
}

// List lists the lines.
func (b *Bench) List(context.Context) ([]port.Info, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	var ports []port.Info
	for _, name := range slices.Sorted(maps.Keys(b.lines)) {
		ports = append(ports, port.Info{Name: name, Adapter: "simulated boards", Probed: true})
	}
	return ports, nil
}

// Open opens a line.
func (b *Bench) Open(_ context.Context, name string, baud int) (protocol.Port, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	line, ok := b.lines[name]
	if !ok {
		return nil, fmt.Errorf("port %s %w", name, port.ErrMissing)
	}
	return line.Open(baud)
}
