package pacetable

import (
	"maps"
	"packwright/protocol"
	"slices"
)

// Rules says which setting stays below which.
func Rules() []protocol.Rule {
	var table []protocol.Rule
	for _, t := range Thresholds() {
		rows := t.Settings()
		alarm, trip, release := rows[0].Key, rows[1].Key, rows[2].Key
		if t.Upper {
			table = append(table,
				protocol.Rule{Low: alarm, High: trip, MayEqual: true}, protocol.Rule{Low: release, High: trip})
		} else {
			table = append(table,
				protocol.Rule{Low: trip, High: alarm, MayEqual: true}, protocol.Rule{Low: trip, High: release})
		}
	}
	return append(table,
		protocol.Rule{Low: "cell_under_voltage_v", High: "cell_over_voltage_v"},
		protocol.Rule{Low: "pack_under_voltage_v", High: "pack_over_voltage_v"},
		protocol.Rule{Low: "charge_over_current_alarm_a", High: "charge_over_current_a", MayEqual: true},
		protocol.Rule{Low: "discharge_over_current_alarm_a", High: "discharge_over_current_a", MayEqual: true},
	)
}

// InSafeOrder sorts batches for a board that holds held: each time the first
// that breaks no rule. There always is one when both ends keep the rules.
func InSafeOrder(held protocol.Values, batches []protocol.Values) []protocol.Values {
	rules, pending := Rules(), slices.Clone(batches)
	var ordered []protocol.Values
	for len(pending) > 0 {
		safe := func(batch protocol.Values) bool {
			after := overlay(held, batch)
			return !slices.ContainsFunc(rules, func(r protocol.Rule) bool { return r.Holds(held) && !r.Holds(after) })
		}
		next := max(0, slices.IndexFunc(pending, safe))
		held = overlay(held, pending[next])
		ordered = append(ordered, pending[next])
		pending = slices.Delete(pending, next, next+1)
	}
	return ordered
}

func overlay(held, batch protocol.Values) protocol.Values {
	after := protocol.Values{}
	maps.Copy(after, held)
	maps.Copy(after, batch)
	return after
}
