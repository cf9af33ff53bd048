package pacetable

import "packwright/protocol"

// flagFull is named for its place in the Modbus map, whose datasheet reserves the bit.
const flagFull protocol.Key = "protection_bit_15"

// Warning makes a flag of the group Warnings. Its key is stem with _warning added.
func Warning(stem protocol.Key, label string) protocol.Flag {
	return protocol.Flag{Key: stem + "_warning", Label: label, Group: "Warnings", Kind: protocol.FlagWarning}
}

// Fault makes a flag for failed hardware.
func Fault(key protocol.Key, label string) protocol.Flag {
	return protocol.Flag{Key: key, Label: label, Group: "Faults", Kind: protocol.FlagFault}
}

// Operation makes a flag that is no alarm.
func Operation(key protocol.Key, label string, kind protocol.FlagKind) protocol.Flag {
	return protocol.Flag{Key: key, Label: label, Group: "Operation", Kind: kind}
}

// Warnings names the bits that say a limit is near.
func Warnings() protocol.FlagWord {
	return protocol.FlagWord{
		0:  Warning("cell_over_voltage", "Cell voltage high"),
		1:  Warning("cell_under_voltage", "Cell voltage low"),
		2:  Warning("pack_over_voltage", "Pack voltage high"),
		3:  Warning("pack_under_voltage", "Pack voltage low"),
		4:  Warning("charge_over_current", "Charge current high"),
		5:  Warning("discharge_over_current", "Discharge current high"),
		8:  Warning("charge_over_temperature", "Charge temperature high"),
		9:  Warning("discharge_over_temperature", "Discharge temperature high"),
		10: Warning("charge_under_temperature", "Charge temperature low"),
		11: Warning("discharge_under_temperature", "Discharge temperature low"),
		12: Warning("ambient_over_temperature", "Ambient temperature high"),
		13: Warning("ambient_under_temperature", "Ambient temperature low"),
		14: Warning("mosfet_over_temperature", "MOSFET temperature high"),
		15: Warning("low_soc", "Charge level low"),
	}
}

// Protections names the bits that say a protection has tripped.
func Protections() protocol.FlagWord {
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
		15: Operation(flagFull, "Fully charged", protocol.FlagStatus),
	}
}

// The bits of [Status] that say what a pack is doing. Those below them are faults.
const (
	BitCharging = iota + 8
	BitDischarging
	BitChargeMOSFET
	BitDischargeMOSFET
	BitLimiter
	_
	BitChargerReversed
	bitHeater
)

// Status names the hardware faults and the switches.
func Status() protocol.FlagWord {
	return protocol.FlagWord{
		0:                  Fault("charge_mosfet_fault", "Charge MOSFET fault"),
		1:                  Fault("discharge_mosfet_fault", "Discharge MOSFET fault"),
		2:                  Fault("temperature_sensor_fault", "Temperature sensor fault"),
		4:                  Fault("cell_fault", "Cell fault"),
		5:                  Fault("front_end_fault", "Front-end link fault"),
		BitCharging:        Operation(protocol.StateCharging, "Charging", protocol.FlagStatus),
		BitDischarging:     Operation(protocol.StateDischarging, "Discharging", protocol.FlagStatus),
		BitChargeMOSFET:    Operation("charge_mosfet", "Charge MOSFET", protocol.FlagIO),
		BitDischargeMOSFET: Operation("discharge_mosfet", "Discharge MOSFET", protocol.FlagIO),
		BitLimiter:         Operation("charge_limiter", "Charge limiter", protocol.FlagIO),
		BitChargerReversed: Fault("charger_reversed", "Charger reversed"),
		bitHeater:          Operation("heater", "Heater", protocol.FlagIO),
	}
}
