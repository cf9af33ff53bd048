package maintenance

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"slices"
)

// NeedsSync finds the control that brings boards into step, and reports whether one of them is out of step.
func NeedsSync(family *protocol.Family, boards []monitor.Board) (control protocol.Control, needed bool) {
	for _, flag := range family.Flags {
		at := slices.IndexFunc(family.Controls, func(c protocol.Control) bool { return c.Shows == flag.Key })
		if flag.Kind != protocol.FlagSync || at < 0 {
			continue
		}
		outOfStep := func(b monitor.Board) bool { return !b.Stale && !b.Reading.Flags[flag.Key] }
		return family.Controls[at], slices.ContainsFunc(boards, outOfStep)
	}
	return protocol.Control{}, false
}
