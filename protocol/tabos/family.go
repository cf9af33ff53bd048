// Package tabos reads TABOS lithium-ion packs, over a serial line or over CAN.
// They report no cells and take no settings.
package tabos

import (
	"packwright/protocol"
	"packwright/protocol/can"
	"time"
)

const (
	lastID = 15
	// firstAddress is what rotary switch 0 is called on the wire.
	firstAddress = 0x60

	controlAutomatic protocol.Key = "automatic"
)

func address(id protocol.ID) byte { return firstAddress + byte(id) }

func common() *protocol.Family {
	return &protocol.Family{
		Noun:      "pack",
		Addresses: protocol.Addresses{Usual: []protocol.ID{0}, First: 0, Last: lastID, Highest: lastID},
		Period:    500 * time.Millisecond,
		Parallel:  true,
		Values:    values(),
		Flags:     protocol.FlagsOf(alarms()),
		States: []protocol.Choice{
			{Name: stateIdle, Label: "Idle"},
			{Name: stateCharging, Label: "Charging"},
			{Name: stateDischarging, Label: "Discharging"},
		},
		Advice: []string{
			"Bridge the green power terminal, and set COMM switch 1 on and 2 off.",
			"The ID is the rotary switch; power the board off and on after moving any switch.",
		},
		Remarks: []string{"The protocol is read-only, and gives no cells, version or serial number."},
	}
}

// Family describes packs on RS232, RS422 or RS485.
func Family() *protocol.Family {
	f := common()
	f.Name, f.Title = "tabos", "TABOS"
	// The datasheet gives neither a gap nor a time-out.
	f.Line = protocol.Line{Baud: 19200, Gap: 10 * time.Millisecond, Timeout: 200 * time.Millisecond, Attempts: 3}
	f.Advice = append(f.Advice, "Check the serial type switches and the pins, which differ from common cables.")
	f.NewDriver = func(link protocol.Link, _ protocol.Options) protocol.Driver {
		return &reader{link, serialRequest, decodeSerial}
	}
	f.NewDemo = func() protocol.Simulator { return newDemo() }
	return f
}

// CANFamily describes packs behind an SLCAN adapter or a SocketCAN interface.
func CANFamily() *protocol.Family {
	f := common()
	f.Name, f.Title = "tabos-can", "TABOS CAN"
	// The time-out spans two beats of automatic mode.
	f.Line = protocol.Line{Baud: 115200, Gap: time.Millisecond, Timeout: 250 * time.Millisecond, Attempts: 3}
	// A channel opened at the wrong bit rate can disturb a vehicle's bus.
	f.Manual = true
	f.Controls = []protocol.Control{{
		Key: controlAutomatic, Label: "Automatic mode", Switch: true,
		Help: "The pack sends every 100 ms, until Packwright leaves.",
	}}
	f.Advice = append(f.Advice,
		"CAN low is pin 2 and CAN high pin 7; the bus runs at 500 kbit/s and needs its terminators.")
	f.Remarks = append(f.Remarks, "CANopen is not supported: its object dictionary is not published.")
	f.OpenPort = can.OpenInterface
	f.NewDriver = func(link protocol.Link, _ protocol.Options) protocol.Driver { return newCANDriver(link) }
	f.NewDemo = func() protocol.Simulator { return &can.Adapter{Bus: newDemo()} }
	return f
}
