package inspect

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/phrase"
	"packwright/protocol"
	"slices"
	"strings"
)

// scope says in a few words how the inspection falls short of a whole one, or returns "".
func (j *judge) scope() string {
	var parts []string
	if j.Only != nil {
		parts = append(parts, "covers only "+connection.NameBoards(j.Family, j.Only))
	}
	if j.CutShort {
		parts = append(parts, "cut short")
	}
	if j.Recording != "" {
		parts = append(parts, "from a recording")
	}
	return strings.Join(parts, "; ")
}

// coverage states what the verdict does not cover.
func (j *judge) coverage() {
	if j.Only != nil {
		j.add(Partial, Info, wholePack(),
			fmt.Sprintf("This inspection covers only %s, and says nothing of any other %s.",
				connection.NameBoards(j.Family, j.Only), j.Family.Noun), "")
	}
	j.cutShort()
	j.skippedCells()
	if j.Recording != "" {
		j.skippedInRecording()
	} else {
		j.skippedSettings()
	}
}

// ids lists the boards of which something holds.
func (j *judge) ids(holds func(Board) bool) []protocol.ID {
	var ids []protocol.ID
	for _, b := range j.Boards {
		if holds(b) {
			ids = append(ids, b.ID)
		}
	}
	return ids
}

// cutShort is a warning if a board was never read, since a pass must cover them all.
func (j *judge) cutShort() {
	if !j.CutShort {
		return
	}
	severity, evidence := Info, fmt.Sprintf("The inspection was cut short after %.1f s.", j.Watched.Seconds())
	if unread := j.ids(j.notReached); unread != nil {
		severity = Warn
		evidence += fmt.Sprintf(" There was no time to read %s.", connection.NameBoards(j.Family, unread))
	}
	if unread := j.ids(j.lacksSettings); unread != nil {
		evidence += fmt.Sprintf(" The settings of %s were not read or checked.",
			connection.NameBoards(j.Family, unread))
	}
	j.add(CutShort, severity, wholePack(), evidence, "")
}

// notReached reports whether the inspection ended before a board had a fair chance to answer.
func (j *judge) notReached(b Board) bool {
	return j.CutShort && b.Readings == 0 && b.Problem == nil
}

// lacksSettings reports whether a board's settings could have been read and were not.
func (j *judge) lacksSettings(b Board) bool {
	return b.Readings > 0 && b.Settings == nil && len(j.Family.Settings) > 0 && b.Identity.CheckAccess() == nil
}

func (j *judge) skip(evidence, advice string) { j.add(Skipped, Info, wholePack(), evidence, advice) }

func (j *judge) skippedCells() {
	switch {
	case j.Family.MaxCells == 0:
		j.skip("These boards report no cell voltages, "+
			"so the checks of cells, sense wires, spread and cell limits were skipped.", "")
	case j.limits.Min == 0 && j.limits.Max == 0:
		j.skip("No chemistry was given, "+
			"so the checks of readings and thresholds against the cell's limits were skipped.",
			"Choose a chemistry to include them.")
	case j.limits.Min == 0 || j.limits.Max == 0:
		j.skip("Only one of the cell's limits was given, so the checks against the other were skipped.",
			"Choose a chemistry, or give both.")
	}
}

func (j *judge) skippedSettings() {
	if len(j.Family.Settings) == 0 {
		j.skip("These boards have no settings that can be read, "+
			"so the checks of settings and trip levels were skipped.", "")
		return
	}
	liveOnly := func(b Board) bool { return b.Readings > 0 && b.Identity.CheckAccess() != nil }
	if first := slices.IndexFunc(j.Boards, liveOnly); first >= 0 {
		j.skip(fmt.Sprintf("Only live data can be read from %s here, "+
			"so the checks of settings and trip levels were skipped for that part.",
			connection.NameBoards(j.Family, j.ids(liveOnly))),
			phrase.Capital(j.Family.Board(j.Boards[first].ID))+": "+j.Boards[first].Identity.ReadOnly+".")
	}
}

func (j *judge) skippedInRecording() {
	checks := []Check{
		BeyondTrip, ThresholdLimit, OddSetting, SettingsConflict, FailedWrite, OddFirmware,
		PoorLink, DuplicateID, BoardReplaced, SettingsChanged, CellDrift,
	}
	names := make([]string, len(checks))
	for i, check := range checks {
		names[i] = string(check)
	}
	j.skip(fmt.Sprintf("A recording holds no settings, serial numbers, versions or link errors, "+
		"so it cannot serve these checks: %s. Nor does it show a %s that never answered, except as a gap in a stack.",
		listed(names), j.Family.Noun), "Inspect the pack itself to include them.")
}
