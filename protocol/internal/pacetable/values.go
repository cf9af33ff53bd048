// Package pacetable holds what PACE's two protocols have in common, so that a
// value, flag or setting has the same key, label, range and rules in both.
package pacetable

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"strings"
)

// MaxCells is the most cells that a board watches.
const MaxCells = 16

// The keys of the live values.
const (
	Voltage   protocol.Key = "voltage_v"
	Current   protocol.Key = "current_a"
	Charge    protocol.Key = "soc_pct"
	Health    protocol.Key = "soh_pct"
	Remaining protocol.Key = "remaining_ah"
	Full      protocol.Key = "full_capacity_ah"
	Design    protocol.Key = "design_capacity_ah"
	Cycles    protocol.Key = "cycles"
	MOSFET    protocol.Key = "mosfet_temperature_c"
	Ambient   protocol.Key = "ambient_temperature_c"
)

// StateIdle is the state of a pack that is neither charging nor discharging.
const StateIdle = "idle"

// The keys of a board's text.
const (
	Firmware   protocol.Key = "firmware"
	Serial     protocol.Key = "serial_number"
	PackSerial protocol.Key = "pack_serial_number"
)

// TextLen is the length of each text, with its padding.
const TextLen = 20

func degrees() protocol.Scale { return protocol.Scale{Unit: protocol.Celsius, Decimals: 1} }

// SensorKey is the key of a temperature sensor that is known by its number, from 1.
func SensorKey(number int) protocol.Key {
	return protocol.Key(fmt.Sprintf("sensor_%d_temperature_c", number))
}

// Sensor describes such a sensor.
func Sensor(number int, role protocol.Role) protocol.Value {
	return protocol.Value{Key: SensorKey(number), Label: fmt.Sprintf("Sensor %d", number), Scale: degrees(), Role: role}
}

// Values lists the live values. The protocols differ in how finely they give the pack's voltage.
func Values(voltageDecimals int) []protocol.Value {
	var (
		volts       = protocol.Scale{Unit: protocol.Volt, Decimals: voltageDecimals}
		amperes     = protocol.Scale{Unit: protocol.Ampere, Decimals: 2}
		percent     = protocol.Scale{Unit: protocol.Percent}
		ampereHours = protocol.Scale{Unit: protocol.AmpereHour, Decimals: 2}
	)
	return []protocol.Value{
		{Key: Voltage, Label: "Pack voltage", Scale: volts, Role: protocol.RoleVoltage},
		{Key: Current, Label: "Current", Scale: amperes, Role: protocol.RoleCurrent},
		{Key: Charge, Label: "Charge", Scale: percent, Role: protocol.RoleCharge},
		{Key: Health, Label: "Health", Scale: percent, Role: protocol.RoleHealth},
		{Key: Remaining, Label: "Remaining", Scale: ampereHours, Role: protocol.RoleRemaining},
		{Key: Full, Label: "Full capacity", Scale: ampereHours, Role: protocol.RoleCapacity},
		{Key: Design, Label: "Design capacity", Scale: ampereHours, Role: protocol.RoleDesignCapacity},
		{Key: Cycles, Label: "Cycles"},
		Sensor(1, protocol.RoleCellTemperature),
		Sensor(2, protocol.RoleCellTemperature),
		Sensor(3, protocol.RoleCellTemperature),
		Sensor(4, protocol.RoleCellTemperature),
		{Key: MOSFET, Label: "MOSFET", Scale: degrees(), Role: protocol.RoleBoardTemperature},
		{Key: Ambient, Label: "Ambient", Scale: degrees(), Role: protocol.RoleBoardTemperature},
	}
}

// States lists what a pack can be doing.
func States() []protocol.Choice {
	return []protocol.Choice{
		{Name: StateIdle, Label: "Idle"},
		{Name: protocol.StateCharging, Label: "Charging"},
		{Name: protocol.StateDischarging, Label: "Discharging"},
	}
}

// Info lists a board's text. writableLen is 0 for a protocol that cannot change the serial numbers.
func Info(writableLen int) []protocol.InfoField {
	return []protocol.InfoField{
		{Key: Firmware, Label: "Firmware", Version: true},
		{Key: Serial, Label: "Board serial number", MaxLen: writableLen},
		{Key: PackSerial, Label: "Pack serial number", MaxLen: writableLen},
	}
}

// SerialOf joins a board's two serial numbers, since either may be blank or shared by a whole batch.
func SerialOf(info map[protocol.Key]string) string {
	serials := slices.DeleteFunc([]string{info[Serial], info[PackSerial]}, func(s string) bool { return s == "" })
	return strings.Join(serials, " / ")
}

// DecodeText drops a text's padding, and makes the rest printable.
func DecodeText(padded []byte) string {
	var text strings.Builder
	for _, b := range padded {
		if b == 0x00 || b == 0xFF {
			break
		}
		if Unprintable(rune(b)) {
			b = '?'
		}
		text.WriteByte(b)
	}
	return strings.TrimSpace(text.String())
}

// Unprintable reports whether a board's text cannot hold a character.
func Unprintable(r rune) bool { return r < ' ' || r > '~' }
