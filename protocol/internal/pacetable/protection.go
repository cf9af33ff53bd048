package pacetable

import "packwright/protocol"

// Protection says what each trip watches.
func Protection() protocol.Protection {
	const (
		charging    = protocol.StateCharging
		discharging = protocol.StateDischarging
		probes      = protocol.RoleCellTemperature
		board       = protocol.RoleBoardTemperature
	)
	released := func(stem, unit protocol.Key, trip protocol.Trip) protocol.Trip {
		trip.Level, trip.Release, trip.Warning = stem+unit, stem+"_release"+unit, stem+"_warning"
		return trip
	}
	current := func(stem protocol.Key, while string) protocol.Trip {
		return protocol.Trip{
			Level: stem + "_a", Warning: stem + "_warning", Role: protocol.RoleCurrent, Upper: true, While: while,
		}
	}
	return protocol.Protection{
		Trips: []protocol.Trip{
			released("cell_over_voltage", "_v", protocol.Trip{Cells: true, Upper: true}),
			released("cell_under_voltage", "_v", protocol.Trip{Cells: true}),
			released("pack_over_voltage", "_v", protocol.Trip{Role: protocol.RoleVoltage, Upper: true}),
			released("pack_under_voltage", "_v", protocol.Trip{Role: protocol.RoleVoltage}),
			current("charge_over_current", charging),
			current("discharge_over_current", discharging),
			released("charge_over_temperature", "_c", protocol.Trip{Role: probes, Upper: true, While: charging}),
			released("charge_under_temperature", "_c", protocol.Trip{Role: probes, While: charging}),
			released("discharge_over_temperature", "_c",
				protocol.Trip{Role: probes, Upper: true, While: discharging}),
			released("discharge_under_temperature", "_c", protocol.Trip{Role: probes, While: discharging}),
			released("mosfet_over_temperature", "_c",
				protocol.Trip{Role: board, Value: "mosfet_temperature_c", Upper: true}),
			released("ambient_over_temperature", "_c",
				protocol.Trip{Role: board, Value: "ambient_temperature_c", Upper: true}),
			released("ambient_under_temperature", "_c",
				protocol.Trip{Role: board, Value: "ambient_temperature_c"}),
		},
		Switches: []protocol.Key{"charge_mosfet", "discharge_mosfet"},
		Full:     flagFull,
	}
}
