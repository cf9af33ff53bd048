package packtest

import (
	"fmt"
	"packwright/protocol"
	"packwright/protocol/sim"
	"time"
)

// Cut is one way for a line to break in the middle of a job.
type Cut struct {
	// Silent leaves the port open, as when the cable comes off at the pack's end.
	Silent bool
	// Early keeps the request from reaching the boards. Otherwise only its reply is lost.
	Early bool
	For   time.Duration
	// Swaps brings the line back with another pack on it.
	Swaps bool
}

// Cuts lists every kind of cut.
func Cuts() []Cut {
	const brief, soon, never = 120 * time.Millisecond, time.Second, 24 * time.Hour
	var cuts []Cut
	for _, early := range []bool{false, true} {
		for _, silent := range []bool{false, true} {
			cuts = append(cuts,
				Cut{silent, early, soon, false}, Cut{silent, early, never, false}, Cut{silent, early, soon, true})
		}
		cuts = append(cuts, Cut{true, early, brief, true}) // within one request's retries
	}
	return cuts
}

// Heals reports whether the same pack comes back in time for a job to go on.
func (c Cut) Heals() bool { return !c.Swaps && c.For <= time.Second }

func (c Cut) String() string {
	return fmt.Sprintf("silent=%t,early=%t,for=%s,swaps=%t", c.Silent, c.Early, c.For, c.Swaps)
}

// Break arranges a cut at the given request from now, counted from 1.
func (p *Pack) Break(cut Cut, at int, boards, other protocol.Simulator) {
	if !cut.Swaps {
		other = boards
	}
	if !cut.Silent {
		p.Line.SetFaults(sim.Faults{UnplugAt: at, UnplugEarly: cut.Early, UnpluggedFor: cut.For})
	}
	p.Line.Swap(&cable{cut: cut, left: at, before: boards, after: other})
}

type cable struct {
	cut           Cut
	left          int
	before, after protocol.Simulator
	backAt        time.Time
}

func (c *cable) Serve(heard []byte, now time.Time) (int, []byte) {
	c.left--
	switch {
	case c.left > 0:
		return c.before.Serve(heard, now)
	case c.left == 0 && c.cut.Early && !c.cut.Silent: // the line itself kept the cut request from us
		return c.after.Serve(heard, now)
	case c.left == 0:
		if !c.cut.Early {
			c.before.Serve(heard, now)
		}
		c.backAt = now.Add(c.cut.For)
		return len(heard), nil
	case c.cut.Silent && now.Before(c.backAt):
		return len(heard), nil
	default:
		return c.after.Serve(heard, now)
	}
}
