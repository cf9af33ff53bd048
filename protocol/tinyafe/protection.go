package tinyafe

import "packwright/protocol"

// maxStack is the highest voltage that the maker rates a stack for.
const maxStack protocol.Millivolts = 1_000_000

// protection has no level that depends on direction, since a module measures no current.
func protection() protocol.Protection {
	const probes = protocol.RoleCellTemperature
	return protocol.Protection{
		Trips: []protocol.Trip{
			{Level: "over_voltage_v", Release: "over_voltage_recovery_v", Cells: true, Upper: true},
			{Level: "under_voltage_v", Release: "under_voltage_recovery_v", Cells: true},
			{Level: "over_temperature_c", Release: "over_temperature_recovery_c", Role: probes, Upper: true},
			{Level: "charge_under_temperature_c", Release: "charge_under_temperature_recovery_c", Role: probes},
			{Level: "discharge_under_temperature_c", Release: "discharge_under_temperature_recovery_c", Role: probes},
		},
		Unwatched: []string{"initializing"},
	}
}
