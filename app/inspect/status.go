package inspect

import (
	"packwright/app/phrase"
	"packwright/protocol"
	"slices"
)

func (j *judge) protections(b Board) {
	var labels []string
	severity := Warn
	for _, flag := range j.Family.Flags {
		if !b.Alarms[flag.Key] {
			continue
		}
		if flag.Kind == protocol.FlagFault {
			severity = Fail
		}
		if b.Last.Flags[flag.Key] {
			labels = append(labels, flag.Label)
		} else {
			labels = append(labels, flag.Label+" (cleared since)")
		}
	}
	if labels == nil {
		return
	}
	what, advice := "Active protection: ", "Compare the readings with the limits that are set, and remove the cause before the pack is used."
	if severity == Warn {
		what = "Active warning: "
	}
	if j.found(b.ID, 0, OpenWire) {
		advice = "An open sense wire trips voltage protections by itself: repair it first, then inspect again."
	}
	j.add(Protection, severity, at(b.ID), what+listed(labels)+".", advice)
}

// doubts passes on what the driver has to say about a reading.
func (j *judge) doubts(b Board) {
	for _, note := range b.Last.Notes {
		severity := Info
		if note.BlocksWrites {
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
	adrift := slices.DeleteFunc(slices.Clone(j.read), func(b Board) bool { return b.Last.Flags[j.Family.Flags[i].Key] })
	if len(adrift) == len(j.read) {
		j.add(OutOfSync, Warn, wholePack(), "The "+j.Family.Nouns()+" are out of sync: they do not measure at the same moment.", advice)
		return
	}
	for _, b := range adrift {
		j.add(OutOfSync, Warn, at(b.ID), "It is out of sync: it does not measure at the same moment as the others.", advice)
	}
}

// skipped states what the verdict does not cover.
func (j *judge) skipped() {
	say := func(evidence, advice string) { j.add(Skipped, Info, wholePack(), evidence, advice) }
	switch {
	case j.Family.MaxCells == 0:
		say("These boards report no cell voltages, so the checks of cells, sense wires, spread and cell limits were skipped.", "")
	case j.limits.Min == 0 && j.limits.Max == 0:
		say("No chemistry was given, so the checks of readings and thresholds against the cell's limits were skipped.", "Choose a chemistry to include them.")
	case j.limits.Min == 0 || j.limits.Max == 0:
		say("Only one of the cell's limits was given, so the checks against the other were skipped.", "Choose a chemistry, or give both.")
	}
	if len(j.Family.Settings) == 0 {
		say("These boards have no settings that can be read, so the checks of settings were skipped.", "")
	}
}
