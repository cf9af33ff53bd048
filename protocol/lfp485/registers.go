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

func quantities() []quantity {
	row := func(register, words int, key protocol.Key, label string, unit protocol.Unit, decimals int, role protocol.Role) quantity {
		return quantity{register, words, protocol.Value{Key: key, Label: label, Scale: protocol.Scale{Unit: unit, Decimals: decimals}, Role: role}}
	}
	return []quantity{
		row(regVoltage, 1, "voltage_v", "Voltage", protocol.Volt, 2, protocol.RoleVoltage),
		row(regCurrent, 2, "current_a", "Current", protocol.Ampere, 3, protocol.RoleCurrent),
		row(regSOC, 1, "soc_pct", "Charge", protocol.Percent, 1, protocol.RoleCharge),
		row(regRemaining, 2, "remaining_ah", "Remaining", protocol.AmpereHour, 3, protocol.RoleRemaining),
		row(regChargeCapacity, 2, "full_capacity_ah", "Full capacity", protocol.AmpereHour, 3, protocol.RoleCapacity),
		row(regDischargeCapacity, 2, "discharge_capacity_ah", "Discharge capacity", protocol.AmpereHour, 3, protocol.RoleOther),
		row(regMaxVoltage, 1, "max_charge_voltage_v", "Max charge voltage", protocol.Volt, 1, protocol.RoleOther),
		row(regMinVoltage, 1, "min_discharge_voltage_v", "Min discharge voltage", protocol.Volt, 1, protocol.RoleOther),
		row(regMaxCharge, 1, "max_charge_current_a", "Max charge current", protocol.Ampere, 1, protocol.RoleOther),
		row(regMaxDischarge, 1, "max_discharge_current_a", "Max discharge current", protocol.Ampere, 1, protocol.RoleOther),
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
