package bank

import "packwright/protocol"

// member is what the totals need of one pack's reading.
type member struct {
	voltage protocol.Millivolts
	current Milliamperes
	// charge is in percent. capacity is in mAh, and 0 if unknown.
	charge, capacity float64
	switchOpen       bool
}

func newMember(family *protocol.Family, r protocol.Reading) (m member, counts bool) {
	voltage, hasVoltage := family.Milli(r, protocol.RoleVoltage)
	charge, hasCharge := family.Milli(r, protocol.RoleCharge)
	current, hasCurrent := Current(family, r)
	if _, impossible := r.Impossible(); impossible || !hasVoltage || !hasCharge || !hasCurrent {
		return member{}, false
	}
	m = member{voltage: protocol.Millivolts(voltage), current: current, charge: float64(charge) / 1000}
	if capacity, ok := family.Milli(r, protocol.RoleCapacity); ok {
		m.capacity = float64(capacity)
	} else if remaining, ok := family.Milli(r, protocol.RoleRemaining); ok && m.charge > 0 {
		m.capacity = 100 * float64(remaining) / m.charge
	}
	for _, key := range family.Protection.Switches {
		if closed, reported := r.Flags[key]; reported && !closed {
			m.switchOpen = true
		}
	}
	return m, true
}

// Current gives a pack's current, positive into it. It reports false if the pack
// gives none, or more than an ampere with no direction.
func Current(family *protocol.Family, r protocol.Reading) (Milliamperes, bool) {
	const idle = 1000
	milli, ok := family.Milli(r, protocol.RoleCurrent)
	current := Milliamperes(milli)
	switch {
	case !ok || !family.SignUndefined:
		return current, ok
	case r.State == protocol.StateCharging:
		return abs(current), true
	case r.State == protocol.StateDischarging:
		return -abs(current), true
	default:
		return 0, abs(current) <= idle
	}
}

// voltages lists the voltages of all packs, and of those with every switch closed.
func voltages(members []member) (all, connected []protocol.Millivolts) {
	for _, m := range members {
		all = append(all, m.voltage)
		if !m.switchOpen {
			connected = append(connected, m.voltage)
		}
	}
	return all, connected
}

// capacityShares takes a pack of unknown capacity to be like the others.
func capacityShares(members []member) []float64 {
	sum, known := 0.0, 0.0
	for _, m := range members {
		if m.capacity > 0 {
			sum += m.capacity
			known++
		}
	}
	count := float64(len(members))
	shares := make([]float64, len(members))
	for i, m := range members {
		shares[i] = 1 / count
		if m.capacity > 0 {
			shares[i] = m.capacity / sum * known / count
		}
	}
	return shares
}
