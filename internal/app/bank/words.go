package bank

import (
	"fmt"
	"math"
	"packwright/app/connection"
	"packwright/protocol"
)

// Amperes gives the current without its unit: "-12.5".
func (c Milliamperes) Amperes() string {
	const tenth = 100
	rounding := Milliamperes(tenth / 2)
	if c < 0 {
		rounding = -rounding
	}
	return protocol.Scale{Decimals: 1}.Number(protocol.Raw((c + rounding) / tenth))
}

func (c Milliamperes) String() string { return c.Amperes() + " A" }

// Power gives the power with its unit, in kilowatts from 1000 W.
func (t Totals) Power() string {
	watts := math.Round(t.Watts)
	if math.Abs(watts) >= 1000 {
		return fmt.Sprintf("%.2f kW", watts/1000)
	}
	return fmt.Sprintf("%d W", int(watts))
}

// Volts gives a pack's voltage to the 10 mV that most packs resolve, without its unit.
func Volts(mv protocol.Millivolts) string {
	return protocol.Scale{Decimals: 2}.Number(protocol.Raw((mv + 5) / 10))
}

// Caveat says why the totals are partial or absent, as a sentence. It is "" when they are whole.
func (t Totals) Caveat(family *protocol.Family) string {
	switch {
	case t.NotParallel:
		return fmt.Sprintf("No totals: the %s read from %s to %s V, so they are not in parallel.",
			family.Nouns(), Volts(t.Lowest), Volts(t.Highest))
	case len(t.Packs) == 0:
		return fmt.Sprintf("No totals: no %s has a fresh, sound reading.", family.Noun)
	case len(t.LeftOut) > 0:
		return fmt.Sprintf("Partial: without %s.", connection.NameBoards(family, t.LeftOut))
	case t.Unrelayed:
		return fmt.Sprintf("Partial: not every %s is relayed.", family.Noun)
	default:
		return ""
	}
}
