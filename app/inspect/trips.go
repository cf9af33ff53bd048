package inspect

import (
	"fmt"
	"packwright/internal/app/levels"
	"packwright/protocol"
	"slices"
)

// fullestCell is more than any cell holds, in mV.
const fullestCell = 4500

// trips finds what stayed past the board's own trip levels while the board let it be.
func (j *judge) trips(b subject) {
	// Fewer readings may fall within a protection's delay.
	if j.tripped(b) || j.CutShort && b.Readings < enoughReadings {
		return
	}
	named := map[protocol.Key]bool{}
	for _, level := range levels.Of(j.Family, b.Settings) {
		switch {
		case b.Alarms[level.Warning] || !j.applies(level, b):
		case level.Cells:
			j.cellsBeyond(b, level)
		case outOfReach(level, b):
			j.add(Skipped, Info, at(b.ID),
				fmt.Sprintf("%s reads %s, more than %d cells can hold, so the voltage was not held against it.",
					level.Setting.Label, level.Setting.Format(level.Raw), len(b.Last.Cells)),
				"Check this setting with the maker's tool.")
		default:
			j.valuesBeyond(b, level, named)
		}
	}
}

// outOfReach recognises a lower limit meant for more cells. A board that used it could never switch on.
func outOfReach(level levels.Level, b subject) bool {
	most := int64(len(b.Last.Cells)) * fullestCell
	return level.Role == protocol.RoleVoltage && !level.Upper && most > 0 && level.Trips > most
}

// valuesBeyond names the values past a level, leaving out and adding to those that are named.
func (j *judge) valuesBeyond(b subject, level levels.Level, named map[protocol.Key]bool) {
	var readings []string
	for _, value := range j.Family.Values {
		if !level.Watches(value) || named[value.Key] {
			continue
		}
		if nearest, beyond := valueBeyond(b, level, value); beyond {
			named[value.Key] = true
			readings = append(readings, value.Label+" was "+value.Scale.Format(nearest))
		}
	}
	if readings != nil {
		j.beyondTrip(at(b.ID), listed(readings), level)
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
	nearest, were := slices.Max(reads), "The cell was "
	if level.Upper {
		nearest = slices.Min(reads)
	}
	if len(cells) > 1 {
		were = "The cells were "
	}
	j.beyondTrip(at(b.ID, cells...), were+nearest.String(), level)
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
