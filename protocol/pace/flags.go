package pace

import "packwright/protocol"

// The bits of regStatus that the simulated pack sets.
const (
	bitCharging        = 8
	bitDischarging     = 9
	bitChargeMOSFET    = 10
	bitDischargeMOSFET = 11
)

func warnings() protocol.FlagWord {
	warning := func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key + "_warning", Label: label, Group: "Warnings", Kind: protocol.FlagWarning}
	}
	return protocol.FlagWord{
		0:  warning("cell_over_voltage", "Cell voltage high"),
		1:  warning("cell_under_voltage", "Cell voltage low"),
		2:  warning("pack_over_voltage", "Pack voltage high"),
		3:  warning("pack_under_voltage", "Pack voltage low"),
		4:  warning("charge_over_current", "Charge current high"),
		5:  warning("discharge_over_current", "Discharge current high"),
		8:  warning("charge_over_temperature", "Charge temperature high"),
		9:  warning("discharge_over_temperature", "Discharge temperature high"),
		10: warning("charge_under_temperature", "Charge temperature low"),
		11: warning("discharge_under_temperature", "Discharge temperature low"),
		12: warning("ambient_over_temperature", "Ambient temperature high"),
		13: warning("ambient_under_temperature", "Ambient temperature low"),
		14: warning("mosfet_over_temperature", "MOSFET temperature high"),
		15: warning("low_soc", "Charge level low"),
	}
}

func protections() protocol.FlagWord {
	trip := func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: "Protections", Kind: protocol.FlagFault}
	}
	return protocol.FlagWord{
		0:  trip("cell_over_voltage", "Cell over-voltage"),
		1:  trip("cell_under_voltage", "Cell under-voltage"),
		2:  trip("pack_over_voltage", "Pack over-voltage"),
		3:  trip("pack_under_voltage", "Pack under-voltage"),
		4:  trip("charge_over_current", "Charge over-current"),
		5:  trip("discharge_over_current", "Discharge over-current"),
		6:  trip("short_circuit", "Short circuit"),
		7:  trip("charger_over_voltage", "Charger over-voltage"),
		8:  trip("charge_over_temperature", "Charge over-temperature"),
		9:  trip("discharge_over_temperature", "Discharge over-temperature"),
		10: trip("charge_under_temperature", "Charge under-temperature"),
		11: trip("discharge_under_temperature", "Discharge under-temperature"),
		12: trip("mosfet_over_temperature", "MOSFET over-temperature"),
		13: trip("ambient_over_temperature", "Ambient over-temperature"),
		14: trip("ambient_under_temperature", "Ambient under-temperature"),
		// Reserved in the datasheet, and seen on a healthy full pack.
		15: {Key: "protection_bit_15", Label: "Bit 15 (seen when full)", Group: "Operation", Kind: protocol.FlagStatus},
	}
}

func status() protocol.FlagWord {
	fault := func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: "Faults", Kind: protocol.FlagFault}
	}
	operation := func(key protocol.Key, label string, kind protocol.FlagKind) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: "Operation", Kind: kind}
	}
	return protocol.FlagWord{
		0:                  fault("charge_mosfet_fault", "Charge MOSFET fault"),
		1:                  fault("discharge_mosfet_fault", "Discharge MOSFET fault"),
		2:                  fault("temperature_sensor_fault", "Temperature sensor fault"),
		4:                  fault("cell_fault", "Cell fault"),
		5:                  fault("front_end_fault", "Front-end link fault"),
		bitCharging:        operation(stateCharging, "Charging", protocol.FlagStatus),
		bitDischarging:     operation(stateDischarging, "Discharging", protocol.FlagStatus),
		bitChargeMOSFET:    operation("charge_mosfet", "Charge MOSFET", protocol.FlagIO),
		bitDischargeMOSFET: operation("discharge_mosfet", "Discharge MOSFET", protocol.FlagIO),
		12:                 operation("charge_limiter", "Charge limiter", protocol.FlagIO),
		14:                 fault("charger_reversed", "Charger reversed"),
		15:                 operation("heater", "Heater", protocol.FlagIO),
	}
}
