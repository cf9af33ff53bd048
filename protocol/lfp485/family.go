// Package lfp485 reads the LiFePO4 batteries that speak Modbus function 04.
// They report no cells and take no settings.
package lfp485

import (
	"packwright/protocol"
	"time"
)

// aloneID is the address of a battery that is not in a bank.
const aloneID = 6

const (
	infoFirmware protocol.Key = "firmware"
	infoHardware protocol.Key = "hardware"
)

// Family describes the batteries.
func Family() *protocol.Family {
	return &protocol.Family{
		Name:  "lfp485",
		Title: "LiFePO4 RS485",
		Noun:  "battery",
		// The datasheet promises an answer within 100 ms; the rest is for the adapter.
		Line:      protocol.Line{Baud: 19200, Gap: 10 * time.Millisecond, Timeout: 130 * time.Millisecond, Attempts: 3},
		Addresses: protocol.Addresses{Usual: []protocol.ID{aloneID, 1}, First: 1, Last: 16, Highest: 247},
		Period:    500 * time.Millisecond,
		Values:    values(),
		Flags:     protocol.FlagsOf(protections(), alarms(), faults(), operation()),
		States:    states(),
		Info: []protocol.InfoField{
			{Key: infoFirmware, Label: "Firmware", Version: true},
			{Key: infoHardware, Label: "Hardware", Version: true},
		},
		Advice: []string{
			"Check that the battery is awake, and try swapping A and B.",
			"A battery alone has ID 6 and a bank 1 to 16; give any other ID by hand.",
		},
		Remarks: []string{
			"The protocol is read-only, and reports neither cells nor temperatures.",
			"The current's sign is shown as sent; the state gives its direction.",
		},
		NewDriver: func(link protocol.Link, _ protocol.Options) protocol.Driver { return &driver{link} },
		NewDemo:   func() protocol.Simulator { return newDemo() },

		Parallel:      true,
		SignUndefined: true,
		Protection: protocol.Protection{
			Switches:   []protocol.Key{"charge_mosfet", "discharge_mosfet"},
			MinVoltage: valueMinVoltage, MaxVoltage: valueMaxVoltage,
		},
	}
}
