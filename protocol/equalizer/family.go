// Package equalizer speaks to the Equalizer-2A, an active balancer for up to 24 cells.
package equalizer

import (
	"packwright/protocol"
	"time"
)

const maxCells = 24

const (
	valueVoltage     protocol.Key = "voltage_v"
	valueAverage     protocol.Key = "average_cell_v"
	valueCurrent     protocol.Key = "balancing_current_a"
	valueTemperature protocol.Key = "temperature_c"
	valueDetected    protocol.Key = "detected_cells"

	flagCellCount   protocol.Key = "wrong_cell_count"
	flagResistance  protocol.Key = "wire_resistance_high"
	flagOverVoltage protocol.Key = "over_voltage"
	flagEnabled     protocol.Key = "balancing_enabled"
	flagCharging    protocol.Key = "balancing_charge"
	flagDischarging protocol.Key = "balancing_discharge"

	settingCells      protocol.Key = "cells_in_series"
	settingDifference protocol.Key = "balancing_difference_mv"
	settingCurrent    protocol.Key = "max_balancing_current_a"
	settingSwitch     protocol.Key = "balancing"

	optionScale protocol.Key = "temperature_scale"
)

const (
	scaleWhole  = "whole"
	scaleTenths = "tenths"

	stateOff         = "off"
	stateIdle        = "idle"
	stateCharging    = "charging_cell"
	stateDischarging = "discharging_cell"
)

// Family describes the Equalizer-2A.
func Family() *protocol.Family {
	return &protocol.Family{
		Name:      "equalizer",
		Title:     "Equalizer-2A",
		Noun:      "equalizer",
		Line:      protocol.Line{Baud: 9600, Gap: 10 * time.Millisecond, Timeout: time.Second, Attempts: 3},
		Addresses: protocol.Addresses{Usual: []protocol.ID{1}, First: 1, Last: 16, Highest: 255},
		Period:    500 * time.Millisecond,
		MaxCells:  maxCells,
		Values:    values(),
		Flags:     flags(),
		States: []protocol.Choice{
			{Name: stateOff, Label: "Balancing off"},
			{Name: stateIdle, Label: "Idle"},
			{Name: stateCharging, Label: "Charging a cell"},
			{Name: stateDischarging, Label: "Discharging a cell"},
		},
		Settings: settings(),
		Options: []protocol.Option{{
			Key: optionScale, Label: "Temperature scale",
			Help: "Boards send whole degrees or tenths, and do not say which.",
			Choices: []protocol.Choice{
				{Name: "auto", Label: "Auto"},
				{Name: scaleWhole, Label: "Whole degrees"},
				{Name: scaleTenths, Label: "Tenths of a degree"},
			},
		}},
		Advice: []string{
			"Check that the equalizer is powered, and try swapping A and B.",
			"IDs 1 to 16 are searched; give any other by hand.",
		},
		Remarks: []string{
			"The protocol gives no version or serial number, and does not say which cell is being balanced.",
		},
		NewDriver: newDriver,
		NewDemo:   func() protocol.Simulator { return newDemo() },
	}
}

func values() []protocol.Value {
	var (
		volts   = protocol.Scale{Unit: protocol.Volt, Decimals: 2}
		amperes = protocol.Scale{Unit: protocol.Ampere, Decimals: 3}
		degrees = protocol.Scale{Unit: protocol.Celsius, Decimals: 1}
	)
	return []protocol.Value{
		{Key: valueVoltage, Label: "Pack voltage", Scale: volts, Role: protocol.RoleVoltage},
		{Key: valueCurrent, Label: "Balancing current", Scale: amperes, Role: protocol.RoleBalancing},
		{Key: valueTemperature, Label: "Temperature", Scale: degrees, Role: protocol.RoleBoardTemperature},
		{Key: valueAverage, Label: "Average cell", Scale: protocol.Scale{Unit: protocol.Volt, Decimals: 3}},
		{Key: valueDetected, Label: "Cells detected"},
	}
}

func flags() []protocol.Flag {
	const alarms, balancing = "Alarms", "Balancing"
	return []protocol.Flag{
		{Key: flagCellCount, Label: "Wrong cell count", Group: alarms, Kind: protocol.FlagFault},
		{Key: flagResistance, Label: "Wire resistance too high", Group: alarms, Kind: protocol.FlagFault},
		{Key: flagOverVoltage, Label: "Over-voltage", Group: alarms, Kind: protocol.FlagFault},
		{Key: flagEnabled, Label: "Balancing switch", Group: balancing, Kind: protocol.FlagIO},
		{Key: flagCharging, Label: "Charging a cell", Group: balancing, Kind: protocol.FlagStatus},
		{Key: flagDischarging, Label: "Discharging a cell", Group: balancing, Kind: protocol.FlagStatus},
	}
}

// settings holds each setting's command in Register.
func settings() []protocol.Setting {
	const group = "Balancing"
	return []protocol.Setting{
		{
			Key: settingCells, Register: cmdCells, Group: group,
			Min: 2, Max: maxCells, Guards: protocol.GuardsCellCount,
			Label: "Cells in series", Help: "Must match the cells that are wired.",
		},
		{
			Key: settingDifference, Register: cmdDifference, Group: group,
			Scale: protocol.Scale{Unit: protocol.Millivolt}, Min: 2, Max: 1000,
			Label: "Start difference", Help: "Balancing starts when cells differ by this much.",
		},
		{
			Key: settingCurrent, Register: cmdCurrent, Group: group,
			Scale: protocol.Scale{Unit: protocol.Ampere, Decimals: 3}, Min: 30, Max: 2000,
			Label: "Maximum current", Help: "Some boards refuse more than 1 A.",
		},
		{
			Key: settingSwitch, Register: cmdSwitch, Group: group, Switch: true,
			Label: "Balancing", Help: "Moves charge from high cells to low.",
		},
	}
}
