package conformance

import (
	"errors"
	"flag"
	"maps"
	"os"
	"packwright/protocol"
	"packwright/protocol/families"
	"regexp"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// The same cases every run, unless -rapid.seed asks for others.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func TestLookingChangesNothingAndKeepsTheGap(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *protocol.Family) {
		b := newBench(t, f)
		before := maps.Clone(b.settings)
		b.line.Record()
		b.learnTruth()
		for _, req := range b.spy.requests {
			if req.Changes {
				t.Errorf("looking sent %q", req.What)
			}
		}
		if diff := cmp.Diff(before, b.settings); diff != "" {
			t.Errorf("looking changed settings:\n%s", diff)
		}
		heard := b.line.Requests()
		if len(heard) == 0 {
			t.Fatal("the boards heard nothing")
		}
		for _, req := range heard {
			if req.Gap < f.Line.Gap {
				t.Errorf("% X came after %s of silence, not %s", req.Frame, req.Gap, f.Line.Gap)
			}
		}
	})
}

func TestAnEmptyAddressTimesOut(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *protocol.Family) {
		b := newBench(t, f)
		_, identifyErr := b.driver.Identify(t.Context(), f.Addresses.Last)
		_, readErr := b.driver.Read(t.Context(), f.Addresses.Last)
		for _, err := range []error{b.driver.Probe(t.Context(), f.Addresses.Last), identifyErr, readErr} {
			if !errors.Is(err, protocol.ErrTimeout) {
				t.Errorf("got %v, want a time-out", err)
			}
		}
	})
}

func TestAReadOnlyBoardIsSentNoChange(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *protocol.Family) {
		b := newBench(t, f)
		for _, id := range b.ids {
			if b.identities[id].ReadOnly == "" {
				continue
			}
			var failures []error
			if configurer, ok := b.driver.(protocol.Configurer); ok {
				batch := configurer.Batches(nil, b.settings[b.ids[0]])[0]
				failures = append(failures, configurer.WriteSettings(t.Context(), id, batch))
			}
			for _, control := range f.Controls {
				failures = append(failures, b.driver.(protocol.Controller).Control(t.Context(), id, control.Key, true))
			}
			for _, err := range failures {
				if !errors.Is(err, protocol.ErrReadOnly) {
					t.Errorf("a change to %s gives %v", f.Board(id), err)
				}
			}
		}
		for _, req := range b.spy.requests {
			if req.Changes {
				t.Errorf("sent %q", req.What)
			}
		}
	})
}

func TestSettingsRoundTrip(t *testing.T) {
	for _, f := range configurable() {
		t.Run(f.Name, func(t *testing.T) {
			rapid.Check(t, func(rt *rapid.T) {
				seed := rapid.Uint64().Draw(rt, "seed")
				var diff string
				synctest.Test(t, func(t *testing.T) { diff = roundTrip(newBench(t, f), seed) })
				if diff != "" {
					rt.Fatal(diff)
				}
			})
		})
	}
}

// roundTrip writes random settings, and says how the boards differ from what is wanted.
func roundTrip(b *bench, seed uint64) string {
	b.thaw()
	id, configurer := b.ids[0], b.driver.(protocol.Configurer)
	want, changes := maps.Clone(b.settings), b.randomChanges(id, seed)
	held := maps.Clone(want[id])
	want[id] = held
	for _, batch := range configurer.Batches(b.settings[id], changes) {
		b.insist(func(c protocol.Configurer) error { return c.WriteSettings(b.tb.Context(), id, batch) })
	}
	maps.Copy(held, changes)
	b.heal()
	b.learnTruth()
	return cmp.Diff(want, b.settings)
}

// Auto's probes reach whatever is plugged in. None may be a command to an SLCAN adapter.
func TestProbesOpenNoCANChannel(t *testing.T) {
	opens := regexp.MustCompile(`\r[OL]\r`)
	for _, f := range families.All() {
		if f.Manual {
			continue // Auto never tries it
		}
		sent := []byte{'\r'}
		record := func(request, _ []byte) []byte {
			sent = append(sent, request...)
			return nil
		}
		for _, id := range f.Addresses.Searched() {
			if f.NewDriver(direct{t, f.NewDemo(), record}, nil).Probe(t.Context(), id) == nil {
				t.Errorf("%s found a board in silence", f.Name)
			}
		}
		if opens.Match(sent) {
			t.Errorf("%s would open a channel: % X", f.Name, sent)
		}
	}
}
