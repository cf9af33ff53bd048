package inspect

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/protocol"
	"slices"
)

// wornBelow is a state of health, in thousandths of a percent.
const wornBelow = 70_000

// health goes by capacity where a board reports no health.
func (j *judge) health(b subject) {
	health, reported := j.Family.Milli(b.Last, protocol.RoleHealth)
	evidence := fmt.Sprintf("It reports a health of %d %%", health/1000)
	if !reported {
		full, hasFull := j.Family.Milli(b.Last, protocol.RoleCapacity)
		design, _ := j.Family.Milli(b.Last, protocol.RoleDesignCapacity)
		if !hasFull || design <= 0 {
			return
		}
		health = 100_000 * full / design
		evidence = fmt.Sprintf("Its full capacity is %d %% of its design capacity", health/1000)
	}
	if health < wornBelow {
		j.add(Worn, Warn, at(b.ID), fmt.Sprintf("%s, under %d %%.", evidence, wornBelow/1000),
			"Confirm that with a full charge and discharge, and plan to replace it.")
	}
}

// doubts passes on what the family's code has to say about a reading.
func (j *judge) doubts(b subject) {
	for _, note := range b.Last.Notes {
		if note.Impossible || j.Recording != "" && j.found(b.ID, 0, Unreadable, OpenWire) {
			continue // other findings say it
		}
		severity := Info
		if note.BlocksWrites || note.LacksBoards {
			severity = Warn
		}
		j.add(Doubt, severity, at(b.ID), phrase.Capital(note.Text), "")
	}
}

func (j *judge) sync() {
	i := slices.IndexFunc(j.Family.Flags, func(f protocol.Flag) bool { return f.Kind == protocol.FlagSync })
	if i < 0 || len(j.read) < 2 {
		return
	}
	const advice = "Synchronize the pack. This is needed after power-up, sleep or a restart."
	unsynchronized := j.ids(func(b Board) bool { return b.Readings > 0 && !b.Last.Flags[j.Family.Flags[i].Key] })
	if len(unsynchronized) == len(j.read) {
		j.add(OutOfSync, Warn, wholePack(),
			"The "+j.Family.Nouns()+" are out of sync: they do not measure at the same moment.", advice)
		return
	}
	for _, id := range unsynchronized {
		j.add(OutOfSync, Warn, at(id),
			"It is out of sync: it does not measure at the same moment as the others.", advice)
	}
}
