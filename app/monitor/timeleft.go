package monitor

import (
	"packwright/protocol"
	"time"
)

// TimeLeft is how long a battery has until it is empty or full.
type TimeLeft struct {
	Duration time.Duration
	ToFull   bool
	// Estimated is set when the board gave no time, and it was worked out from
	// the remaining capacity and the present current.
	Estimated bool
}

// TimeLeftOf gives a reading's time left. A battery at rest has none.
func TimeLeftOf(family *protocol.Family, r protocol.Reading) (TimeLeft, bool) {
	current, _ := family.Milli(r, protocol.RoleCurrent)
	if current == 0 {
		return TimeLeft{}, false
	}
	left, role := TimeLeft{ToFull: current > 0}, protocol.RoleTimeToEmpty
	if r.State != "" { // where a board names the direction, its current's sign may not
		left.ToFull = r.State == protocol.StateCharging
		if !left.ToFull && r.State != protocol.StateDischarging {
			return TimeLeft{}, false
		}
	}
	if left.ToFull {
		role = protocol.RoleTimeToFull
	}
	if _, reports := family.Value(role); reports {
		given, ok := family.Milli(r, role)
		left.Duration = time.Duration(given) * time.Millisecond
		return left, ok && given > 0
	}
	remaining, hasRemaining := family.Milli(r, protocol.RoleRemaining)
	if charge, _ := family.Milli(r, protocol.RoleCharge); left.ToFull && charge > 0 {
		const full = 100_000
		remaining = remaining * (full - charge) / charge
	} else if left.ToFull {
		return TimeLeft{}, false
	}
	const longest = 1000 * 60 // minutes; at a trickle the figure means nothing
	minutes := remaining * 60 / max(current, -current)
	left.Duration, left.Estimated = time.Duration(min(minutes, longest))*time.Minute, true
	return left, hasRemaining && minutes <= longest
}
