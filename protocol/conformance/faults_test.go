package conformance

import (
	"errors"
	"fmt"
	"maps"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"reflect"
	"testing"
	"testing/synctest"
	"time"
)

// allFaults is every fault at once, but for unplugging.
func allFaults(f *protocol.Family) sim.Faults {
	return sim.Faults{
		Seed: 1, Echo: true, JunkBefore: []byte{0x00}, JunkAfter: []byte{0xFF}, Split: 16 * time.Millisecond,
		Corrupt: 0.05, Truncate: 0.05, Drop: 0.05, Stall: 0.03, StallFor: 2 * f.Line.Timeout,
		Chatter: modbus.Seal(99, 3, 0, 0, 0, 2),
	}
}

func faultCases(f *protocol.Family) map[string]sim.Faults {
	all := allFaults(f)
	all.UnplugAt, all.UnpluggedFor = 7, time.Second
	return map[string]sim.Faults{
		"echo":            {Echo: true},
		"stray bytes":     {JunkBefore: []byte{0x00, 0xFF}, JunkAfter: []byte{0xFF, 0x00}},
		"split":           {Split: all.Split},
		"corrupt":         {Corrupt: 0.2},
		"truncated":       {Truncate: 0.2},
		"dropped":         {Drop: 0.2},
		"late":            {Stall: 0.1, StallFor: f.Line.Timeout * 3 / 2},
		"very late":       {Stall: 0.04, StallFor: 5 * f.Line.Timeout},
		"foreign traffic": {Chatter: all.Chatter},
		"unplugged":       {UnplugAt: 4, UnpluggedFor: time.Second},
		"unplugged early": {UnplugAt: 4, UnplugEarly: true, UnpluggedFor: time.Second},
		"together":        all,
	}
}

func eachFault(t *testing.T, list []*protocol.Family, test func(*testing.T, *bench, sim.Faults)) {
	for _, f := range list {
		for name, faults := range faultCases(f) {
			t.Run(f.Name+"/"+name, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) { test(t, newBench(t, f), faults) })
			})
		}
	}
}

// protection is how well a family's frames stand up to damage.
type protection string

const (
	crc16 protection = "CRC-16"
	// plainSum is a sum of any width, in which two flipped bits can cancel out.
	plainSum   protection = "sum"
	noChecksum protection = "none"
)

// protectionOf holds a family to a CRC's standard unless it is listed here.
func protectionOf(f *protocol.Family) protection {
	switch f.Name {
	case "tabos", "equalizer", "pace-ascii":
		return plainSum
	case "tabos-can":
		return noChecksum
	default:
		return crc16
	}
}

// tally counts how looks at the boards ended.
type tally struct {
	right, failed, wrong int
	firstWrong           string
}

func (c *tally) judge(b *bench, got, want any, err error) {
	switch {
	case errors.Is(err, protocol.ErrPortLost):
		c.failed++
		b.connect()
	case err != nil:
		c.failed++
	case reflect.DeepEqual(got, want):
		c.right++
	default:
		c.wrong++
		if c.wrong == 1 {
			c.firstWrong = fmt.Sprintf("got %v, want %v", got, want)
		}
	}
}

// look polls each board, and now and then asks for the rest as a person would.
func (b *bench) look(round int, c *tally) {
	ctx := b.tb.Context()
	b.spy.requests = nil
	for _, id := range b.ids {
		reading, err := b.driver.Read(protocol.WithPriority(ctx, protocol.Poll), id)
		reading.Time = b.readings[id].Time
		c.judge(b, reading, b.readings[id], err)
		if round%5 != 0 {
			continue
		}
		identity, err := b.driver.Identify(ctx, id)
		c.judge(b, identity, b.identities[id], err)
		if b.configurable(id) {
			values, err := b.driver.(protocol.Configurer).ReadSettings(ctx, id)
			c.judge(b, values, b.settings[id], err)
			limits, err := b.driver.(protocol.Configurer).Limits(ctx, id)
			c.judge(b, limits, b.limits[id], err)
		}
	}
	time.Sleep(b.family.Period)
}

func TestNoWrongValueIsReadOnABadLine(t *testing.T) {
	eachFault(t, families.All(), func(t *testing.T, b *bench, faults sim.Faults) {
		if protectionOf(b.family) == noChecksum {
			faults.Corrupt = 0 // nothing can catch a flipped digit: the soak counts those
		}
		b.line.SetFaults(faults)
		b.connect() // a new driver has nothing cached
		var c tally
		for round := range 100 {
			b.look(round, &c)
		}
		// Two flipped bits can cancel out in a sum.
		allowed := 0
		if protectionOf(b.family) == plainSum && faults.Corrupt > 0 {
			allowed = c.right / 50
		}
		if c.wrong > allowed {
			t.Errorf("%d wrong values; the first: %s", c.wrong, c.firstWrong)
		}
		harmless := faults.Corrupt+faults.Truncate+faults.Drop+faults.Stall == 0 && faults.UnplugAt == 0
		if c.right <= c.failed || harmless && c.failed > 0 {
			t.Errorf("polling suffered too much: %d right, %d failed", c.right, c.failed)
		}
	})
}

func TestNoWrongValueIsWrittenOnABadLine(t *testing.T) {
	eachFault(t, configurable(), func(t *testing.T, b *bench, faults sim.Faults) {
		b.thaw()
		id := b.ids[0]
		for seed := range uint64(5) {
			changes, want := b.randomChanges(id, seed), maps.Clone(b.settings)
			want[id] = maps.Clone(want[id])
			faults.Seed = seed
			b.line.SetFaults(faults)
			for _, batch := range b.driver.(protocol.Configurer).Batches(want[id], changes) {
				b.insist(func(c protocol.Configurer) error { return c.WriteSettings(t.Context(), id, batch) })
			}
			maps.Copy(want[id], changes)
			var readBack protocol.Values
			b.insist(func(c protocol.Configurer) (err error) {
				readBack, err = c.ReadSettings(t.Context(), id)
				return err
			})
			b.heal()
			b.learnTruth()
			if !reflect.DeepEqual(b.settings, want) || !maps.Equal(readBack, want[id]) {
				t.Fatalf("seed %d: the boards hold %v and read back as %v, want %v", seed, b.settings, readBack, want)
			}
		}
	})
}

// insist repeats a step until it works, as a job does.
func (b *bench) insist(step func(protocol.Configurer) error) {
	b.tb.Helper()
	var err error
	for range 10 {
		err = step(b.driver.(protocol.Configurer))
		if err == nil {
			return
		}
		if errors.Is(err, protocol.ErrPortLost) {
			b.connect()
		}
	}
	b.tb.Fatal(err)
}

// Replies that look alike are mostly asked for once and then cached, so each
// round takes a new driver.
func TestALateReplyAnswersNoOtherQuestion(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *protocol.Family) {
		b := newBench(t, f)
		var c tally
		for seed := range uint64(60) {
			delay := f.Line.Timeout * time.Duration(3+seed%4) / 2
			b.line.SetFaults(sim.Faults{Seed: seed, Stall: 0.25, StallFor: delay, Latency: 20 * time.Millisecond})
			b.driver = f.NewDriver(b.spy, nil)
			b.look(0, &c)
		}
		if c.wrong > 0 || c.right <= c.failed {
			t.Errorf("%d right, %d failed, %d wrong; the first: %s", c.right, c.failed, c.wrong, c.firstWrong)
		}
	})
}
