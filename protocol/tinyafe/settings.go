package tinyafe

import "packwright/protocol"

// The setting registers.
const (
	regCells = 100 + iota
	regOverVoltage
	regOverVoltageRecovery
	regUnderVoltage
	regUnderVoltageRecovery
	regOverTemperature
	regOverTemperatureRecovery
	regChargeCold
	regChargeColdRecovery
	regDischargeCold
	regDischargeColdRecovery
	regRecoveryTime
	regSensorType
	regSensorMode
	regAllowedImbalance
	regBalancingThreshold
	regContinuousBalancing
	regInputHigh
	regInputLow
	regSleepTimeout
	settingsEnd
	settingCount = settingsEnd - regCells
)

// settings is in the order of the registers.
func settings() []protocol.Setting {
	const (
		voltages     = "Cell voltage protection"
		temperatures = "Temperature protection"
		balancing    = "Balancing"
		module       = "Module"
		sensors      = "Sensors and inputs"
	)
	var (
		centivolts = protocol.Scale{Unit: protocol.Volt, Decimals: 2}
		volts      = protocol.Scale{Unit: protocol.Volt}
		degrees    = protocol.Scale{Unit: protocol.Celsius}
		seconds    = protocol.Scale{Unit: protocol.Second}
	)
	return []protocol.Setting{
		{
			Key: "cells_in_series", Register: regCells, Group: module,
			Min: 4, Max: maxCells, Guards: protocol.GuardsCellCount,
			Label: "Cells in series", Help: "Protections start once this many cells are found.",
		},
		{
			Key: "over_voltage_v", Register: regOverVoltage, Group: voltages,
			Scale: centivolts, Min: 120, Max: 450, Guards: protocol.GuardsCellHigh,
			Label: "Over-voltage", Help: "Trips when any cell rises above this.",
		},
		{
			Key: "over_voltage_recovery_v", Register: regOverVoltageRecovery, Group: voltages,
			Scale: centivolts, Min: 120, Max: 450,
			Label: "Over-voltage recovery", Help: "Clears once every cell is back below this.",
		},
		{
			Key: "under_voltage_v", Register: regUnderVoltage, Group: voltages,
			Scale: centivolts, Min: 80, Max: 400, Guards: protocol.GuardsCellLow,
			Label: "Under-voltage", Help: "Trips when any cell falls below this.",
		},
		{
			Key: "under_voltage_recovery_v", Register: regUnderVoltageRecovery, Group: voltages,
			Scale: centivolts, Min: 80, Max: 400,
			Label: "Under-voltage recovery", Help: "Clears once every cell is back above this.",
		},
		{
			Key: "over_temperature_c", Register: regOverTemperature, Group: temperatures,
			Scale: degrees, Min: 20, Max: 100, Guards: protocol.GuardsCellHot,
			Label: "Over-temperature", Help: "Trips when a cell sensor is hotter than this.",
		},
		{
			Key: "over_temperature_recovery_c", Register: regOverTemperatureRecovery, Group: temperatures,
			Scale: degrees, Min: 20, Max: 100,
			Label: "Over-temperature recovery", Help: "Clears once the sensors have cooled to this.",
		},
		{
			Key: "charge_under_temperature_c", Register: regChargeCold, Group: temperatures,
			Scale: degrees, Min: -40, Max: 10, Guards: protocol.GuardsCellCold,
			Label: "Charge under-temperature", Help: "Trips when the cells are too cold to charge.",
		},
		{
			Key: "charge_under_temperature_recovery_c", Register: regChargeColdRecovery, Group: temperatures,
			Scale: degrees, Min: -40, Max: 10,
			Label: "Charge under-temperature recovery", Help: "Clears once the sensors have warmed to this.",
		},
		{
			Key: "discharge_under_temperature_c", Register: regDischargeCold, Group: temperatures,
			Scale: degrees, Min: -40, Max: 10, Guards: protocol.GuardsCellCold,
			Label: "Discharge under-temperature", Help: "Trips when the cells are too cold to discharge.",
		},
		{
			Key: "discharge_under_temperature_recovery_c", Register: regDischargeColdRecovery, Group: temperatures,
			Scale: degrees, Min: -40, Max: 10,
			Label: "Discharge under-temperature recovery", Help: "Clears once the sensors have warmed to this.",
		},
		{
			Key: "protection_recovery_s", Register: regRecoveryTime, Group: module, Scale: seconds, Min: 1, Max: 3600,
			Label: "Protection recovery time", Help: "The wait before a protection clears by itself.",
		},
		{
			Key: "temperature_sensor_type", Register: regSensorType, Group: sensors,
			Choices: []protocol.Choice{{Name: "ntc", Label: "Dual 10K NTC"}, {Name: "multipoint", Label: "Multipoint"}},
			Label:   "Temperature sensor type", Help: "The kind of sensor on both channels.",
		},
		{
			Key:      "temperature_sensor_mode",
			Register: regSensorMode,
			Group:    sensors,
			Choices: []protocol.Choice{
				{Name: "auto", Label: "Auto"},
				{Name: "enabled", Label: "Enabled"},
				{Name: "disabled", Label: "Disabled"},
			},
			Label: "Temperature sensor mode",
			Help:  "Enabled: an unplugged sensor trips as cold.",
		},
		{
			Key: "allowed_imbalance_mv", Register: regAllowedImbalance, Group: balancing,
			Scale: protocol.Scale{Unit: protocol.Millivolt}, Min: 1, Max: 500,
			Label: "Allowed imbalance", Help: "Cells this close to the lowest are not bled.",
		},
		{
			// Kept in millivolts, because some modules may count them: see coarseness.
			Key: "balancing_threshold_v", Register: regBalancingThreshold, Group: balancing,
			Scale: protocol.Scale{Unit: protocol.Volt, Decimals: 3}, Min: 1000, Max: 4000, Step: 10,
			Label: "Early balancing threshold", Help: "Only cells above this are bled.",
		},
		{
			Key: "continuous_balancing", Register: regContinuousBalancing, Group: balancing, Switch: true,
			Label: "Continuous balancing", Help: "Balance without waiting to be switched on.",
		},
		{
			Key: "input_high_v", Register: regInputHigh, Group: sensors, Scale: volts, Min: 2, Max: 70,
			Label: "Input high level", Help: "AI1 and AI2 count as on above this.",
		},
		{
			Key: "input_low_v", Register: regInputLow, Group: sensors, Scale: volts, Min: 1, Max: 65,
			Label: "Input low level", Help: "AI1 and AI2 count as off below this.",
		},
		{
			Key: "sleep_timeout_s", Register: regSleepTimeout, Group: module, Scale: seconds, Max: 3600,
			Label: "Sleep timeout", Help: "Sleeps after this long without traffic; 0 is never.",
		},
	}
}

func rules() []protocol.Rule {
	table := settings()
	below := func(low, high int, mayEqual bool) protocol.Rule {
		return protocol.Rule{Low: table[low-regCells].Key, High: table[high-regCells].Key, MayEqual: mayEqual}
	}
	// A recovery equal to its trip is not on the wrong side: the recovery time keeps it from chattering.
	return []protocol.Rule{
		below(regOverVoltageRecovery, regOverVoltage, true),
		below(regUnderVoltage, regUnderVoltageRecovery, true),
		below(regUnderVoltage, regOverVoltage, false),
		below(regOverTemperatureRecovery, regOverTemperature, true),
		below(regChargeCold, regChargeColdRecovery, true),
		below(regDischargeCold, regDischargeColdRecovery, true),
		below(regInputLow, regInputHigh, true),
	}
}

// coarseness is how many of a setting's raw steps one register step is worth
// on a module whose own maximum is given. The datasheet calls the balancing
// threshold 1 mV but gives it a range that only 10 mV can reach.
func coarseness(s protocol.Setting, ownMax uint16) protocol.Raw {
	if s.Step > 1 && protocol.Raw(ownMax)*s.Step <= s.Max {
		return s.Step
	}
	return 1
}

func decodeSetting(s protocol.Setting, word uint16, step protocol.Raw) protocol.Raw {
	if s.Scale.Unit == protocol.Celsius {
		return protocol.Raw(int16(word))
	}
	return protocol.Raw(word) * max(step, 1)
}
