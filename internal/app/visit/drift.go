package visit

import (
	"fmt"
	"packwright/app/inspect"
	"packwright/app/tally"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
)

// Thresholds, in mV.
const (
	// DriftWarn is how far a cell must sink against its board's median.
	DriftWarn protocol.Millivolts = 20
	// mediansWithin keeps cells of unequal capacity from passing for drift at another state of charge.
	mediansWithin          = 100
	plateauFrom, plateauTo = 3150, 3400
)

// miswiring lists the checks whose cells do not read their own voltage.
func miswiring() []inspect.Check { return []inspect.Check{inspect.OpenWire, inspect.DeadChannel} }

// Offsets is a board's cells against their median.
type Offsets struct {
	Median protocol.Millivolts
	// Cells lacks those that were miswired, and counts from 1.
	Cells map[int]protocol.Millivolts
}

func offsets(id protocol.ID, cells []protocol.Millivolts, result inspect.Result) Offsets {
	o := Offsets{Cells: map[int]protocol.Millivolts{}}
	var sound []protocol.Millivolts
	for i, mv := range cells {
		if !result.Names(id, i+1, miswiring()...) {
			o.Cells[i+1] = mv
			sound = append(sound, mv)
		}
	}
	o.Median = tally.Median(sound)
	for number := range o.Cells {
		o.Cells[number] -= o.Median
	}
	return o
}

// drift finds the cells that have sunk against the rest of their board.
func (c *comparer) drift(b inspect.Board) {
	old, ok := c.before(b, func(old logbook.Board) bool { return len(old.Cells) > 0 })
	if past, madeUp := c.demoPast(b); madeUp {
		old = past
	}
	if !ok || !old.same || len(old.Cells) != len(b.Last.Cells) {
		return
	}
	if b.Identity.Relayed && c.renumbered(old.visit) {
		return
	}
	then := offsets(old.ID, old.Cells, Result(c.Family, old.visit))
	now := offsets(b.ID, b.Last.Cells, c.result)
	doubt := c.driftDoubt(b, old, then.Median, now.Median)
	for i := range b.Last.Cells {
		before, had := then.Cells[i+1]
		after, has := now.Cells[i+1]
		if !had || !has || before-after < DriftWarn {
			continue
		}
		finding := inspect.Finding{
			Check: inspect.CellDrift, Severity: inspect.Warn, ID: &b.ID, Cells: []int{i + 1},
			Evidence: fmt.Sprintf("The cell has sunk %d mV against its %s's median since %s, from %+d mV to %+d mV.",
				before-after, c.Family.Noun, c.at(old.visit), before, after),
			Advice: "Unless it was balanced down, it may be discharging itself. Look again in a few days.",
		}
		if _, measured := c.Family.Value(protocol.RoleCurrent); !measured {
			finding.Advice = "Check that no current is flowing. " + finding.Advice
		}
		if doubt != "" {
			finding.Severity = inspect.Info
			finding.Evidence += " That cannot be judged: " + doubt + "."
			finding.Advice = "Compare two visits at rest, at a like state of charge, near full for LFP."
		}
		c.add(finding)
		c.differs(b.ID, fmt.Sprintf("Cell %d against the median", i+1),
			fmt.Sprintf("%+d mV", before), fmt.Sprintf("%+d mV", after))
	}
}

// driftDoubt says why two visits' voltages cannot be compared, or returns "".
func (c *comparer) driftDoubt(b inspect.Board, old earlier, then, now protocol.Millivolts) string {
	chemistries := []string{c.result.Limits.Chemistry, old.visit.Chemistry}
	mayBeLFP := slices.Contains(chemistries, "lfp") || chemistries[0]+chemistries[1] == ""
	flat := func(mv protocol.Millivolts) bool { return mayBeLFP && mv >= plateauFrom && mv <= plateauTo }
	switch {
	case !b.AtRest():
		return "the pack is not at rest"
	case old.Loaded:
		return "the pack was not at rest then"
	case max(now-then, then-now) > mediansWithin:
		return fmt.Sprintf("the median was %s then, and is %s", then, now)
	case flat(now) || flat(then):
		return fmt.Sprintf("LFP's curve is flat from %s to %s",
			protocol.Millivolts(plateauFrom), protocol.Millivolts(plateauTo))
	default:
		return ""
	}
}
