// Package tinyafe speaks to ENEPAQ's Tiny AFE: up to 20 modules of 16 cells,
// stacked behind one isolating adapter.
package tinyafe

import (
	"packwright/protocol"
	"time"
)

const (
	maxCells = 16
	lastID   = 20
)

// Family describes the Tiny AFE.
func Family() *protocol.Family {
	return &protocol.Family{
		Name:  "tinyafe",
		Title: "Tiny AFE",
		Noun:  "module",
		Line: protocol.Line{
			Baud: 115200, Gap: 100 * time.Microsecond, Timeout: 50 * time.Millisecond, Attempts: 5, Sleeps: true,
		},
		Addresses: protocol.Addresses{Usual: []protocol.ID{1}, First: 1, Last: lastID, Highest: lastID},
		Period:    100 * time.Millisecond,
		Series:    true,
		MaxCells:  maxCells,
		Values:    values(),
		Flags:     flags(),
		States:    states(),
		Info: []protocol.InfoField{
			{Key: infoFirmware, Label: "Firmware", Version: true},
			{Key: infoHardware, Label: "Hardware", Version: true},
			{Key: infoBootloader, Label: "Bootloader", Version: true},
			{Key: infoSerial, Label: "Serial number"},
		},
		Settings: settings(),
		Rules:    rules(),
		Controls: controls(),
		Advice: []string{
			"Check that the modules are powered and chained to the isolating adapter.",
			"A module from the factory has ID 0 and answers nothing until it is given an ID.",
		},
		Updater:   "TinyAFE Insider",
		NewDriver: func(link protocol.Link, _ protocol.Options) protocol.Driver { return newDriver(link) },
		NewDemo:   func() protocol.Simulator { return newDemo() },

		MaxStack:   maxStack,
		Protection: protection(),
	}
}

const (
	infoFirmware   protocol.Key = "firmware"
	infoHardware   protocol.Key = "hardware"
	infoBootloader protocol.Key = "bootloader"
	infoSerial     protocol.Key = "serial_number"
)

const (
	controlBalancing protocol.Key = "balancing"
	controlDO1       protocol.Key = "do1"
	controlDO2       protocol.Key = "do2"
	controlSync      protocol.Key = "sync"
	controlRestart   protocol.Key = "restart"
	controlDefaults  protocol.Key = "defaults"
)

func controls() []protocol.Control {
	const notIsolated = "The inputs and outputs are not isolated: they sit at the module's B- potential. " +
		"Wiring them to anything at another ground can destroy both. Whatever the output drives will switch."
	return []protocol.Control{
		{
			Key: controlBalancing, Label: "Balancing", Switch: true,
			Help: "Bleeds the cells above the balancing threshold. Sleep stops it.",
		},
		{
			Key: controlDO1, Label: "Output DO1", Switch: true, Shows: flagDO1, Warning: notIsolated,
			Help: "Open drain, 250 mA. Not isolated from the module's B-.",
		},
		{
			Key: controlDO2, Label: "Output DO2", Switch: true, Shows: flagDO2, Warning: notIsolated,
			Help: "Open drain, 250 mA. Not isolated from the module's B-.",
		},
		{
			Key: controlSync, Label: "Synchronize", Broadcast: true, Shows: flagSynchronized,
			Help: "Makes all modules measure in step. Needed after power-up or sleep.",
		},
		{
			Key: controlRestart, Label: "Restart", Clears: flagSynchronized, Then: controlSync,
			Help: "Restarts, then synchronizes. Settings are kept.",
			Warning: "A restarting module measures nothing and watches no protection, " +
				"and its outputs and balancing may switch off.",
		},
		{
			Key: controlDefaults, Label: "Factory defaults", Resets: true, Then: controlSync,
			Help:    "Puts every setting back to the module's default, after a backup.",
			Warning: "The cell count and all thresholds go back to the factory's, which may not suit these cells.",
		},
	}
}
