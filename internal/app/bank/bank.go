// Package bank adds up packs that are wired in parallel. No board says how it is
// wired, so that is an assumption, which only the packs' voltages can contradict.
package bank

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"slices"
)

// Milliamperes is a current, positive into the battery.
type Milliamperes int64

// Totals is a bank as one battery.
type Totals struct {
	// Packs holds the packs that are counted, in the order given.
	Packs []Pack
	// LeftOut lists the packs that are silent, unreadable or at an impossible
	// value, or whose current has no direction. With any, the totals are partial.
	LeftOut []protocol.ID
	// Unrelayed is set if the master knows of packs that it does not relay.
	Unrelayed bool
	// Lowest and Highest are the ends of the counted packs' voltages.
	Lowest, Highest protocol.Millivolts
	// NotParallel is set when those are too far apart. What follows is then zero, and so are the shares.
	NotParallel bool

	Voltage protocol.Millivolts
	Current Milliamperes
	Watts   float64
	// Charge is in percent, weighted by capacity.
	Charge float64
}

// Pack is one pack's part in a bank.
type Pack struct {
	ID      protocol.ID
	Current Milliamperes
	// CurrentShare is its part of the bank's current, where 1 is all of it. It is
	// negative for a pack that runs against the bank, and 0 unless [Totals.Flowing].
	CurrentShare float64
	// CapacityShare is its part of the bank's capacity: what CurrentShare would ideally be.
	CapacityShare float64
}

// Partial reports whether a pack is left out.
func (t Totals) Partial() bool { return len(t.LeftOut) > 0 || t.Unrelayed }

// Valid reports whether there are totals to show.
func (t Totals) Valid() bool { return len(t.Packs) > 0 && !t.NotParallel }

// Flowing reports whether there is enough current for shares to be more than the sensors' offsets.
func (t Totals) Flowing() bool {
	const leastPerPack = 500
	return t.Valid() && abs(t.Current) >= leastPerPack*Milliamperes(len(t.Packs))
}

// Pack finds a counted pack.
func (t Totals) Pack(id protocol.ID) (Pack, bool) {
	if i := slices.IndexFunc(t.Packs, func(p Pack) bool { return p.ID == id }); i >= 0 {
		return t.Packs[i], true
	}
	return Pack{}, false
}

// Now adds up the fresh boards of a snapshot. It reports false unless they are a bank of two or more.
func Now(s monitor.Snapshot) (Totals, bool) {
	var readings []protocol.Reading
	missing := slices.Concat(s.Garbled, s.Gaps)
	for _, board := range s.Boards {
		if board.Stale {
			missing = append(missing, board.ID)
		} else {
			readings = append(readings, board.Reading)
		}
	}
	return Of(s.Family, readings, missing)
}

// Of adds up one reading of each pack; missing lists the packs that gave none.
// It reports false unless they are a bank of two or more.
func Of(family *protocol.Family, readings []protocol.Reading, missing []protocol.ID) (Totals, bool) {
	if family == nil || !family.Parallel || len(readings)+len(missing) < 2 {
		return Totals{}, false
	}
	return totalsOf(family, readings, missing), true
}

// Alone gives the figures of a pack that is the only one on its line, and fresh. Otherwise it reports false.
func Alone(s monitor.Snapshot) (Totals, bool) {
	if s.Family == nil || !s.Family.Parallel || len(s.Boards) != 1 || s.Boards[0].Stale ||
		len(s.Garbled)+len(s.Gaps) > 0 {
		return Totals{}, false
	}
	t := totalsOf(s.Family, []protocol.Reading{s.Boards[0].Reading}, nil)
	return t, t.Valid()
}

func totalsOf(family *protocol.Family, readings []protocol.Reading, missing []protocol.ID) Totals {
	t := Totals{LeftOut: slices.Clone(missing)}
	var members []member
	for _, r := range readings {
		if slices.ContainsFunc(r.Notes, func(n protocol.Note) bool { return n.LacksBoards }) {
			t.Unrelayed = true
		}
		m, counts := newMember(family, r)
		if !counts {
			t.LeftOut = append(t.LeftOut, r.ID)
			continue
		}
		members = append(members, m)
		t.Packs = append(t.Packs, Pack{ID: r.ID, Current: m.current})
	}
	slices.Sort(t.LeftOut)
	if len(members) == 0 {
		return t
	}
	t.compareVoltages(members)
	if !t.NotParallel {
		t.addUp(members)
	}
	return t
}

// compareVoltages allows 3% for cables and calibration. A pack with a switch
// open is off the busbars, and need only be of the same nominal voltage.
func (t *Totals) compareVoltages(members []member) {
	const cablePercent, cableAtLeast, nominalPercent = 3, 500, 30
	all, connected := voltages(members)
	t.Lowest, t.Highest = slices.Min(all), slices.Max(all)
	t.NotParallel = t.Highest-t.Lowest > t.Highest*nominalPercent/100
	if len(connected) > 0 {
		lowest, highest := slices.Min(connected), slices.Max(connected)
		t.NotParallel = t.NotParallel || highest-lowest > max(highest*cablePercent/100, cableAtLeast)
	}
}

func (t *Totals) addUp(members []member) {
	all, connected := voltages(members)
	if len(connected) == 0 {
		connected = all
	}
	for _, mv := range connected {
		t.Voltage += mv
	}
	t.Voltage /= protocol.Millivolts(len(connected))
	for _, m := range members {
		t.Current += m.current
		t.Watts += float64(m.voltage) * float64(m.current) / 1e6
	}
	for i, share := range capacityShares(members) {
		t.Charge += share * members[i].charge
		t.Packs[i].CapacityShare = share
		if t.Flowing() {
			t.Packs[i].CurrentShare = float64(members[i].current) / float64(t.Current)
		}
	}
}

func abs(current Milliamperes) Milliamperes { return max(current, -current) }
