package inspect

import (
	"fmt"
	"packwright/internal/app/bank"
	"packwright/protocol"
)

// sharedFrom is the current for each pack from which a bank's shares are judged.
const sharedFrom bank.Milliamperes = 5000

func (j *judge) stackVoltage() {
	var total protocol.Millivolts
	for _, b := range j.read {
		total += b.Last.CellSum()
	}
	if rating := j.Family.MaxStack; rating > 0 && total > rating {
		j.add(StackVoltage, Warn, wholePack(),
			fmt.Sprintf("The stack is at %s, above the %d V that %s is rated for.",
				total, rating/1000, j.Family.Title),
			fmt.Sprintf("Check that the %s are really all in series. If they are, shorten the stack.",
				j.Family.Nouns()))
	}
}

// flow adds up a pack's current in each direction, since a charge and a discharge would cancel out.
type flow struct {
	readings int
	in, out  bank.Milliamperes
}

func (f *flow) observe(family *protocol.Family, r protocol.Reading) {
	if current, ok := bank.Current(family, r); ok {
		f.readings++
		f.in += max(current, 0)
		f.out += max(-current, 0)
	}
}

// mean is the mean current in one direction. It is negative for a pack that only ever flowed the other way.
func (f flow) mean(charging bool) bank.Milliamperes {
	with, against := f.out, f.in
	if charging {
		with, against = against, with
	}
	if with == 0 {
		with = -against
	}
	return with / bank.Milliamperes(max(f.readings, 1))
}

// currentShares finds a pack that leaves its part of the current to the others.
// It goes by means, since the packs are read in turn while the load changes.
func (j *judge) currentShares() {
	var readings []protocol.Reading
	flows := map[protocol.ID]flow{}
	for _, b := range j.read {
		if b.impossible == "" {
			readings, flows[b.ID] = append(readings, b.Last), b.flow
		}
	}
	totals, isBank := bank.Of(j.Family, readings, nil)
	if !isBank {
		return
	}
	if totals.NotParallel {
		j.notParallel(totals)
		return
	}
	var in, out bank.Milliamperes
	for _, pack := range totals.Packs {
		in += flows[pack.ID].mean(true)
		out += flows[pack.ID].mean(false)
	}
	total := max(in, out)
	if total < sharedFrom*bank.Milliamperes(len(totals.Packs)) {
		return
	}
	for _, pack := range totals.Packs {
		carried, share := flows[pack.ID].mean(in > out), bank.Milliamperes(pack.CapacityShare*float64(total))
		if 3*carried < share {
			j.add(CurrentShare, Warn, at(pack.ID),
				fmt.Sprintf("It carries %s of the bank's %s, where its share by capacity is %s.",
					amperes(carried), amperes(total), amperes(share)),
				"Check its breaker, fuse, cables and terminals, and that it is in parallel with the others.")
		}
	}
}

// notParallel warns of packs so far apart that they do not belong in series either.
func (j *judge) notParallel(totals bank.Totals) {
	severity := Info
	if 10*totals.Lowest < 9*totals.Highest {
		severity = Warn
	}
	j.add(NotParallel, severity, wholePack(),
		fmt.Sprintf("The %s range from %s to %s, so they are not in parallel, "+
			"and their shares of the current were not judged.", j.Family.Nouns(), totals.Lowest, totals.Highest),
		"If they should be, check the breaker, fuse and cables of each, and level them before joining them.")
}
