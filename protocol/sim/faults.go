package sim

import (
	"math/rand/v2"
	"slices"
	"time"
)

// Faults is what the cable and the adapter do to the traffic. Chances are per
// reply, from 0 to 1. The zero value is a perfect line.
type Faults struct {
	Seed    uint64
	Latency time.Duration
	Echo    bool
	// JunkBefore and JunkAfter surround each reply.
	JunkBefore, JunkAfter []byte
	// Split delivers each reply in two parts, this far apart.
	Split time.Duration
	// Corrupt flips from one to three bits.
	Corrupt  float64
	Truncate float64
	Drop     float64
	// Stall holds a reply, and all behind it, for StallFor.
	Stall    float64
	StallFor time.Duration
	// Chatter is someone else's traffic, sent five times a second.
	Chatter []byte
	// UnplugAt pulls the adapter during the request with this number, counted
	// from 1. The board acts on it unless UnplugEarly is set; no reply arrives.
	UnplugAt     int
	UnplugEarly  bool
	UnpluggedFor time.Duration
	// DeafFor is how long after each opening of the port nothing gets through.
	DeafFor time.Duration
}

const chatterEvery = 200 * time.Millisecond

// delivery is bytes on their way to the laptop.
type delivery struct {
	at   time.Time
	data []byte
}

// mangle turns a reply that leaves the wire at a time into what is delivered.
func (f Faults) mangle(random *rand.Rand, reply []byte, at time.Time) []delivery {
	happens := func(chance float64) bool { return chance > 0 && random.Float64() < chance }
	if happens(f.Drop) {
		return nil
	}
	reply = slices.Clone(reply)
	if happens(f.Corrupt) {
		for range 1 + random.IntN(3) {
			reply[random.IntN(len(reply))] ^= 1 << random.IntN(8)
		}
	}
	if happens(f.Truncate) {
		reply = reply[:random.IntN(len(reply))]
	}
	at = at.Add(f.Latency)
	if happens(f.Stall) {
		at = at.Add(f.StallFor)
	}
	reply = slices.Concat(f.JunkBefore, reply, f.JunkAfter)
	if f.Split == 0 {
		return []delivery{{at, reply}}
	}
	cut := random.IntN(len(reply) + 1)
	return []delivery{{at, reply[:cut]}, {at.Add(f.Split), reply[cut:]}}
}
