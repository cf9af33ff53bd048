package lfp485

import "packwright/protocol"

// The registers. A 32-bit value has its high word first.
const (
	regFirmware          = 0x0B
	regHardware          = 0x0C
	regMaxVoltage        = 0x0D
	regMinVoltage        = 0x0E
	regMaxCharge         = 0x0F
	regMaxDischarge      = 0x10
	regChargeCapacity    = 0x11
	regDischargeCapacity = 0x13
	regCurrent           = 0x15
	regVoltage           = 0x17
	regSOC               = 0x18
	regRemaining         = 0x19
	mainCount            = 16

	regFaults  = 0x81
	faultCount = 3
	regState   = 0x100
)

// directionShift finds the two bits of regState that index states.
const directionShift = 2

// quantity is a value and where it is held.
type quantity struct {
	register, words int
	protocol.Value
}

// The keys of the values that are held against each other.
const (
	valueVoltage           protocol.Key = "voltage_v"
	valueCurrent           protocol.Key = "current_a"
	valueRemaining         protocol.Key = "remaining_ah"
	valueCapacity          protocol.Key = "full_capacity_ah"
	valueDischargeCapacity protocol.Key = "discharge_capacity_ah"
	valueMaxVoltage        protocol.Key = "max_charge_voltage_v"
	valueMinVoltage        protocol.Key = "min_discharge_voltage_v"
)

func quantities() []quantity {
	var (
		volts        = protocol.Scale{Unit: protocol.Volt, Decimals: 2}
		amperes      = protocol.Scale{Unit: protocol.Ampere, Decimals: 3}
		percent      = protocol.Scale{Unit: protocol.Percent, Decimals: 1}
		ampereHours  = protocol.Scale{Unit: protocol.AmpereHour, Decimals: 3}
		voltageLimit = protocol.Scale{Unit: protocol.Volt, Decimals: 1}
		currentLimit = protocol.Scale{Unit: protocol.Ampere, Decimals: 1}
	)
	row := func(register, words int, key protocol.Key, label string, s protocol.Scale, role protocol.Role) quantity {
		return quantity{register, words, protocol.Value{Key: key, Label: label, Scale: s, Role: role}}
	}
	return []quantity{
		row(regVoltage, 1, valueVoltage, "Voltage", volts, protocol.RoleVoltage),
		row(regCurrent, 2, valueCurrent, "Current", amperes, protocol.RoleCurrent),
		row(regSOC, 1, "soc_pct", "Charge", percent, protocol.RoleCharge),
		row(regRemaining, 2, valueRemaining, "Remaining", ampereHours, protocol.RoleRemaining),
		row(regChargeCapacity, 2, valueCapacity, "Full capacity", ampereHours, protocol.RoleCapacity),
		row(regDischargeCapacity, 2, valueDischargeCapacity, "Discharge capacity", ampereHours, protocol.RoleOther),
		row(regMaxVoltage, 1, valueMaxVoltage, "Max charge voltage", voltageLimit, protocol.RoleOther),
		row(regMinVoltage, 1, valueMinVoltage, "Min discharge voltage", voltageLimit, protocol.RoleOther),
		row(regMaxCharge, 1, "max_charge_current_a", "Max charge current", currentLimit, protocol.RoleOther),
		row(regMaxDischarge, 1, "max_discharge_current_a", "Max discharge current", currentLimit, protocol.RoleOther),
	}
}

// from takes the quantity out of the block that starts at regFirmware.
func (q quantity) from(block []uint16) protocol.Raw {
	words := block[q.register-regFirmware:]
	if q.words == 1 {
		return protocol.Raw(words[0])
	}
	long := uint32(words[0])<<16 | uint32(words[1])
	if q.Role == protocol.RoleCurrent {
		return protocol.Raw(int32(long))
	}
	return protocol.Raw(long)
}

func values() []protocol.Value {
	var table []protocol.Value
	for _, q := range quantities() {
		table = append(table, q.Value)
	}
	return table
}

func states() []protocol.Choice {
	return []protocol.Choice{
		{Name: "idle", Label: "Idle"},
		{Name: protocol.StateCharging, Label: "Charging"},
		{Name: protocol.StateDischarging, Label: "Discharging"},
		{Name: "abnormal", Label: "Abnormal"},
	}
}
