package inspect

import (
	"fmt"
	"packwright/internal/app/levels"
	"packwright/protocol"
	"slices"
)

// fullFrom is the charge, in thousandths of a percent, that rounds to 100 %.
const fullFrom = 99_500

func (j *judge) protections(b subject) {
	var labels []string
	for _, flag := range j.Family.Flags {
		switch {
		case !b.Alarms[flag.Key]:
		case b.Last.Flags[flag.Key]:
			labels = append(labels, flag.Label)
		default:
			labels = append(labels, flag.Label+" (cleared since)")
		}
	}
	if labels == nil {
		return
	}
	severity, what := Warn, "Active warning: "
	if j.tripped(b) {
		severity, what = Fail, "Active protection: "
	}
	advice := "Compare the readings with the limits that are set, and remove the cause before the pack is used."
	if j.found(b.ID, 0, OpenWire) {
		advice = "An open sense wire trips voltage protections by itself: repair it first, then inspect again."
	}
	j.add(Protection, severity, at(b.ID), what+listed(labels)+".", advice)
}

// tripped reports whether a board raised a protection or a fault, and not just a warning.
func (j *judge) tripped(b subject) bool {
	return slices.ContainsFunc(j.Family.Flags, func(f protocol.Flag) bool {
		return f.Kind == protocol.FlagFault && b.Alarms[f.Key]
	})
}

func (j *judge) unwatched(b subject) {
	if b.unprotected == "" {
		return
	}
	evidence := fmt.Sprintf("It is %s, and in that state it watches no protection.", b.unprotected)
	if !slices.Contains(j.Family.Protection.Unwatched, b.Last.State) {
		evidence = fmt.Sprintf("It was %s for a time, and in that state it watches no protection.", b.unprotected)
	}
	j.add(NotProtecting, Fail, at(b.ID), evidence,
		"Do not charge or discharge the pack. Check the board's power, and that its cell count is set to the "+
			"number of cells that are wired: cells beyond that count are not read.")
}

// trips finds what stayed past the board's own trip levels while the board let it be.
func (j *judge) trips(b subject) {
	// Fewer readings may fall within a protection's delay.
	if j.tripped(b) || j.CutShort && b.Readings < enoughReadings {
		return
	}
	named := map[protocol.Key]bool{}
	for _, level := range levels.Of(j.Family, b.Settings) {
		if b.Alarms[level.Warning] || !j.applies(level, b) {
			continue
		}
		if level.Cells {
			j.cellsBeyond(b, level)
		}
		for _, value := range j.Family.Values {
			if !level.Watches(value) || named[value.Key] {
				continue
			}
			if nearest, beyond := valueBeyond(b, level, value); beyond {
				named[value.Key] = true
				j.beyondTrip(at(b.ID), value.Label+" was "+value.Scale.Format(nearest), level)
			}
		}
	}
}

// applies reports whether the current had the direction of a level throughout.
// A battery at rest is held to the levels for discharge.
func (j *judge) applies(level levels.Level, b subject) bool {
	current, _ := j.Family.Value(protocol.RoleCurrent)
	switch c := b.course(current); level.While {
	case protocol.StateCharging:
		return c.lowest > 0
	case protocol.StateDischarging:
		return c.highest <= 0
	default:
		return true
	}
}

// valueBeyond gives the value's reading nearest to the safe side, and whether even that is past the level.
func valueBeyond(b subject, level levels.Level, value protocol.Value) (nearest protocol.Raw, beyond bool) {
	c := b.course(value)
	switch {
	case value.Role == protocol.RoleCurrent:
		nearest = min(abs(c.lowest), abs(c.highest))
	case level.Upper:
		nearest = c.lowest
	default:
		nearest = c.highest
	}
	return nearest, c.readings == b.Readings && level.Beyond(value.Scale.Milli(nearest))
}

func (j *judge) cellsBeyond(b subject, level levels.Level) {
	var cells []int
	var reads []protocol.Millivolts
	for i, cell := range b.Cells {
		if level.Beyond(int64(cell.Lowest)) && level.Beyond(int64(cell.Highest)) && !j.miswired(b, i) {
			cells, reads = append(cells, i+1), append(reads, cell.Lowest, cell.Highest)
		}
	}
	if cells == nil {
		return
	}
	nearest, subject := slices.Max(reads), "The cell was "
	if level.Upper {
		nearest = slices.Min(reads)
	}
	if len(cells) > 1 {
		subject = "The cells were "
	}
	j.beyondTrip(at(b.ID, cells...), subject+nearest.String(), level)
}

func (j *judge) beyondTrip(where place, reading string, level levels.Level) {
	further := "less"
	if level.Upper {
		further = "more"
	}
	j.add(BeyondTrip, Fail, where,
		fmt.Sprintf("%s or %s in every reading. %s is set to %s, yet the %s has not tripped.",
			reading, further, level.Setting.Label, level.Setting.Format(level.Raw), j.Family.Noun),
		"Stop charging and discharging, and check the reading with a meter. "+
			"If it is true, this protection is switched off or has failed.")
}

// switches finds MOSFETs that are off for no reason that the board gives.
func (j *judge) switches(b subject) {
	charge, _ := j.Family.Milli(b.Last, protocol.RoleCharge)
	full := b.Last.Flags[j.Family.Protection.Full] || charge >= fullFrom
	if full || len(b.Alarms) > 0 {
		return
	}
	var off []string
	for _, flag := range j.Family.Flags {
		on, known := b.Last.Flags[flag.Key]
		if known && !on && slices.Contains(j.Family.Protection.Switches, flag.Key) {
			off = append(off, flag.Label)
		}
	}
	if off != nil {
		j.add(SwitchOpen, Warn, at(b.ID),
			fmt.Sprintf("Switched off, with no alarm and the %s not full: %s.", j.Family.Noun, listed(off)),
			"Check the power switch, and whether an inverter or the maker's tool has turned it off.")
	}
}
