package conformance

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"packwright/protocol"
	"packwright/protocol/bus"
	"packwright/protocol/families"
	"packwright/protocol/sim"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// eachFamily runs a test for every family, on a fake clock.
func eachFamily(t *testing.T, test func(*testing.T, *protocol.Family)) {
	for _, family := range families.All() {
		t.Run(family.Name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { test(t, family) })
		})
	}
}

// frozen stops the boards' clock, so that there is one true reading.
type frozen struct {
	protocol.Simulator
	at time.Time
}

func (f frozen) Serve(heard []byte, _ time.Time) (int, []byte) { return f.Simulator.Serve(heard, f.at) }

// spy notes what a driver asks for.
type spy struct {
	protocol.Link
	requests []protocol.Request
}

func (s *spy) Do(ctx context.Context, req protocol.Request) ([]byte, error) {
	s.requests = append(s.requests, req)
	return s.Link.Do(ctx, req)
}

// bench is a family's demo boards on a simulated line, and what they truly hold.
type bench struct {
	tb     testing.TB
	family *protocol.Family
	boards protocol.Simulator
	line   *sim.Line
	log    *bus.Log
	bus    *bus.Bus
	spy    *spy
	driver protocol.Driver

	ids        []protocol.ID
	readings   map[protocol.ID]protocol.Reading
	identities map[protocol.ID]protocol.Identity
	settings   map[protocol.ID]protocol.Values
	limits     map[protocol.ID]protocol.Limits
}

func newBench(tb testing.TB, family *protocol.Family) *bench {
	tb.Helper()
	boards := family.NewDemo()
	b := &bench{
		tb: tb, family: family, boards: boards, log: bus.NewLog(nil),
		line:     sim.NewLine(family.Line, frozen{boards, time.Now()}),
		readings: map[protocol.ID]protocol.Reading{}, identities: map[protocol.ID]protocol.Identity{},
		settings: map[protocol.ID]protocol.Values{}, limits: map[protocol.ID]protocol.Limits{},
	}
	b.connect()
	tb.Cleanup(func() { b.bus.Close() })
	const enough = 3
	for _, id := range family.Addresses.Searched() {
		if len(b.ids) < enough && b.driver.Probe(tb.Context(), id) == nil {
			b.ids = append(b.ids, id)
		}
	}
	if len(b.ids) == 0 {
		tb.Fatal("no demo board answers")
	}
	b.learnTruth()
	return b
}

// connect opens the port afresh, waiting for it if it is unplugged.
func (b *bench) connect() {
	if b.bus != nil {
		b.bus.Close()
	}
	port, err := b.line.Open(b.family.Line.Baud)
	for errors.Is(err, sim.ErrUnplugged) {
		time.Sleep(100 * time.Millisecond)
		port, err = b.line.Open(b.family.Line.Baud)
	}
	b.must(err)
	b.bus = bus.New(port, b.family.Line, b.log)
	b.spy = &spy{Link: b.bus}
	b.driver = b.family.NewDriver(b.spy, nil)
	if starter, ok := b.driver.(protocol.Starter); ok && starter.Start(b.tb.Context()) != nil {
		b.connect()
	}
}

// learnTruth reads everything over a clean line.
func (b *bench) learnTruth() {
	b.tb.Helper()
	ctx := b.tb.Context()
	var err error
	for range 2 { // boards that overhear each other settle in the first round
		for _, id := range b.ids {
			b.readings[id], err = b.driver.Read(ctx, id)
			b.must(err)
		}
	}
	for _, id := range b.ids {
		b.identities[id], err = b.driver.Identify(ctx, id)
		b.must(err)
		if configurer, ok := b.driver.(protocol.Configurer); ok && b.configurable(id) {
			b.settings[id], err = configurer.ReadSettings(ctx, id)
			b.must(err)
			b.limits[id], err = configurer.Limits(ctx, id)
			b.must(err)
		}
	}
}

// configurable reports whether a board has settings that can be reached.
func (b *bench) configurable(id protocol.ID) bool {
	return len(b.family.Settings) > 0 && b.identities[id].ReadOnly == ""
}

// thaw lets the boards' clock run, which a board that is busy after a write needs.
func (b *bench) thaw() { b.line.Swap(b.boards) }

// heal ends the faults, and lets every late reply arrive.
func (b *bench) heal() {
	b.line.SetFaults(sim.Faults{})
	time.Sleep(time.Minute)
	b.connect()
}

func (b *bench) must(err error) {
	b.tb.Helper()
	if err != nil {
		b.tb.Fatal(err)
	}
}

// randomChanges picks new values within a board's limits that keep the rules.
func (b *bench) randomChanges(id protocol.ID, seed uint64) protocol.Values {
	random := rand.New(rand.NewPCG(seed, 0))
	held, changes := maps.Clone(b.settings[id]), protocol.Values{}
	for range len(b.family.Settings) {
		key := b.family.Settings[random.IntN(len(b.family.Settings))].Key
		limit, old := b.limits[id][key], held[key]
		step := max(limit.Step, 1)
		held[key] = limit.Min + step*protocol.Raw(random.Int64N(int64((limit.Max-limit.Min)/step)+1))
		if keepsRules(b.family, held) {
			changes[key] = held[key]
		} else {
			held[key] = old
		}
	}
	return changes
}

func configurable() []*protocol.Family {
	return slices.DeleteFunc(families.All(), func(f *protocol.Family) bool { return len(f.Settings) == 0 })
}
