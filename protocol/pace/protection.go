package pace

import "packwright/protocol"

func protection() protocol.Protection {
	const (
		charging    = protocol.StateCharging
		discharging = protocol.StateDischarging
		probes      = protocol.RoleCellTemperature
		board       = protocol.RoleBoardTemperature
	)
	released := func(stem, unit protocol.Key, trip protocol.Trip) protocol.Trip {
		trip.Level, trip.Release = stem+unit, stem+"_release"+unit
		return trip
	}
	return protocol.Protection{
		Trips: []protocol.Trip{
			released("cell_over_voltage", "_v", protocol.Trip{Cells: true, Upper: true}),
			released("cell_under_voltage", "_v", protocol.Trip{Cells: true}),
			released("pack_over_voltage", "_v", protocol.Trip{Role: protocol.RoleVoltage, Upper: true}),
			released("pack_under_voltage", "_v", protocol.Trip{Role: protocol.RoleVoltage}),
			{Level: "charge_over_current_a", Role: protocol.RoleCurrent, Upper: true, While: charging},
			{Level: "discharge_over_current_a", Role: protocol.RoleCurrent, Upper: true, While: discharging},
			released("charge_over_temperature", "_c", protocol.Trip{Role: probes, Upper: true, While: charging}),
			released("charge_under_temperature", "_c", protocol.Trip{Role: probes, While: charging}),
			released("discharge_over_temperature", "_c", protocol.Trip{Role: probes, Upper: true, While: discharging}),
			released("discharge_under_temperature", "_c", protocol.Trip{Role: probes, While: discharging}),
			released("mosfet_over_temperature", "_c", protocol.Trip{Role: board, Value: "mosfet_temperature_c", Upper: true}),
			released("ambient_over_temperature", "_c", protocol.Trip{Role: board, Value: "ambient_temperature_c", Upper: true}),
			released("ambient_under_temperature", "_c", protocol.Trip{Role: board, Value: "ambient_temperature_c"}),
		},
		Switches: []protocol.Key{"charge_mosfet", "discharge_mosfet"},
		Full:     "protection_bit_15",
	}
}
