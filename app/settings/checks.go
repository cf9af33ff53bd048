package settings

import (
	"fmt"
	"packwright/protocol"
	"slices"
)

// contradictions lists the rules that after breaks: those that involve one of
// the changed values, and those that were broken anyway.
func contradictions(family *protocol.Family, after, changed protocol.Values) (caused, standing []string) {
	for _, rule := range family.Rules {
		if rule.Holds(after) {
			continue
		}
		low, _ := family.Setting(rule.Low)
		high, _ := family.Setting(rule.High)
		text := fmt.Sprintf("%s (%s) %s %s (%s)", low.Key, low.Format(after[low.Key]), rule.Demand(low.Key), high.Key, high.Format(after[high.Key]))
		_, lowChanged := changed[rule.Low]
		if _, highChanged := changed[rule.High]; lowChanged || highChanged {
			caused = append(caused, text)
		} else {
			standing = append(standing, text)
		}
	}
	return caused, standing
}

// wouldTrip says how a legal value would trip at the present reading, or returns "".
func wouldTrip(family *protocol.Family, s protocol.Setting, value protocol.Raw, reading protocol.Reading) string {
	if s.Guards == protocol.GuardsCellCount {
		live := slices.DeleteFunc(slices.Clone(reading.Cells), func(mv protocol.Millivolts) bool { return mv == 0 })
		if int(value) == len(live) {
			return ""
		}
		return fmt.Sprintf("%s %d is not the %d cells that it reads now", s.Label, value, len(live))
	}
	upper := s.Guards == protocol.GuardsCellHigh || s.Guards == protocol.GuardsVoltageHigh || s.Guards == protocol.GuardsCellHot
	threshold := s.Scale.Milli(value)
	for _, m := range guarded(family, s.Guards, upper, reading) {
		if upper && m.milli > threshold || !upper && m.milli < threshold {
			return fmt.Sprintf("%s at %s would trip at once: %s", s.Label, s.Format(value), m.text)
		}
	}
	return ""
}

type measurement struct {
	milli int64
	text  string
}

// guarded lists what a guard watches in a reading.
func guarded(family *protocol.Family, guard protocol.Guard, upper bool, reading protocol.Reading) []measurement {
	role := protocol.RoleCellTemperature
	switch guard {
	case protocol.GuardsCellHigh, protocol.GuardsCellLow:
		worst, highest, ok := reading.Extremes()
		if !ok {
			return nil
		}
		if upper {
			worst = highest
		}
		return []measurement{{int64(reading.Cells[worst]), fmt.Sprintf("cell %d reads %s", worst+1, reading.Cells[worst])}}
	case protocol.GuardsVoltageHigh, protocol.GuardsVoltageLow:
		role = protocol.RoleVoltage
	case protocol.GuardsCellHot, protocol.GuardsCellCold:
	default:
		return nil
	}
	var all []measurement
	for _, v := range family.Values {
		if raw, ok := reading.Values[v.Key]; ok && v.Role == role {
			all = append(all, measurement{v.Scale.Milli(raw), v.Label + " reads " + v.Scale.Format(raw)})
		}
	}
	return all
}
