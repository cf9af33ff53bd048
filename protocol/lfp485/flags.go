package lfp485

import "packwright/protocol"

const flagAbnormal protocol.Key = "abnormal_state"

func flagIn(group string, kind protocol.FlagKind) func(protocol.Key, string) protocol.Flag {
	return func(key protocol.Key, label string) protocol.Flag {
		return protocol.Flag{Key: key, Label: label, Group: group, Kind: kind}
	}
}

// protections is fault state 0.
func protections() protocol.FlagWord {
	trip := flagIn("Protections", protocol.FlagFault)
	return protocol.FlagWord{
		0:  trip("cell_under_voltage", "Cell under-voltage"),
		1:  trip("cell_over_voltage", "Cell over-voltage"),
		2:  trip("pack_under_voltage", "Pack under-voltage"),
		3:  trip("pack_over_voltage", "Pack over-voltage"),
		4:  trip("discharge_over_current", "Discharge over-current"),
		5:  trip("charge_over_current", "Charge over-current"),
		6:  trip("discharge_over_temperature", "Discharge over-temperature"),
		7:  trip("discharge_under_temperature", "Discharge under-temperature"),
		8:  trip("charge_over_temperature", "Charge over-temperature"),
		9:  trip("charge_under_temperature", "Charge under-temperature"),
		10: trip("mosfet_over_temperature", "MOSFET over-temperature"),
		11: trip("ambient_over_temperature", "Ambient over-temperature"),
		12: trip("ambient_under_temperature", "Ambient under-temperature"),
		13: trip("temperature_spread", "Temperatures too far apart"),
		14: trip("cell_spread", "Cells too far apart"),
	}
}

// alarms is fault state 1.
func alarms() protocol.FlagWord {
	trip, warning := flagIn("Alarms", protocol.FlagFault), flagIn("Alarms", protocol.FlagWarning)
	return protocol.FlagWord{
		1:  trip("short_circuit", "Short circuit"),
		4:  trip("discharge_over_current_2", "Discharge over-current, level 2"),
		5:  trip("charge_over_current_2", "Charge over-current, level 2"),
		8:  warning("charging_not_allowed", "Charging not allowed"),
		10: warning("heating_failed", "Heating failed"),
	}
}

// faults is fault state 2.
func faults() protocol.FlagWord {
	fault := flagIn("Faults", protocol.FlagFault)
	return protocol.FlagWord{
		2:  fault("temperature_sensor_fault", "Temperature sensor fault"),
		3:  fault("cell_fault", "Cell fault"),
		4:  fault("sampling_fault", "Sampling fault"),
		6:  fault("heater_fault", "Heater fault"),
		7:  fault("front_end_fault", "Front-end fault"),
		8:  fault("bluetooth_fault", "Bluetooth fault"),
		9:  fault("rs485_fault", "RS485 fault"),
		10: fault("can_fault", "CAN fault"),
		12: fault("hardware_fault", "Hardware fault"),
	}
}

// operation is the state word.
func operation() protocol.FlagWord {
	switched, status := flagIn("Operation", protocol.FlagIO), flagIn("Operation", protocol.FlagStatus)
	return protocol.FlagWord{
		0: switched("charge_mosfet", "Charge MOSFET"),
		1: switched("discharge_mosfet", "Discharge MOSFET"),
		// It takes both direction bits: see Read.
		directionShift: flagIn("Faults", protocol.FlagWarning)(flagAbnormal, "Abnormal charge state"),
		6:              switched("heater", "Heater"),
		13:             status("charge_permitted", "Charge permitted"),
		14:             status("discharge_permitted", "Discharge permitted"),
	}
}
