package pacetable

import (
	"math"
	"packwright/protocol"
	"slices"
)

// The datasheets give no range for a threshold. This one is ours, in mV a cell.
const (
	lowestCellSetting  = 1500
	highestCellSetting = 4500
)

// The groups of the form that hold more than one kind of setting.
const (
	GroupChargeCurrent    = "Charge current"
	groupDischargeCurrent = "Discharge current"
)

// Measure is a scale with its range, and the ending of its keys.
type Measure struct {
	suffix   protocol.Key
	scale    protocol.Scale
	min, max protocol.Raw
}

// Setting makes a row of the table. Its key is stem with the unit added.
func (m Measure) Setting(register uint16, group string, stem protocol.Key, label, help string) protocol.Setting {
	return protocol.Setting{
		Key: stem + m.suffix, Register: register, Group: group, Label: label, Help: help,
		Scale: m.scale, Min: m.min, Max: m.max,
	}
}

// Amperes is the measure of a current threshold.
func Amperes() Measure { return Measure{"_a", protocol.Scale{Unit: protocol.Ampere}, 1, 1000} }

func volts(lowest, highest protocol.Raw) Measure {
	return Measure{"_v", protocol.Scale{Unit: protocol.Volt, Decimals: 3}, lowest, highest}
}

func cellVolts() Measure { return volts(lowestCellSetting, highestCellSetting) }

// packVolts is narrowed by [Limits], once the number of cells is known.
func packVolts() Measure { return volts(lowestCellSetting, math.MaxUint16) }

func seconds(decimals int, factor int64, highest protocol.Raw) Measure {
	return Measure{"_s", protocol.Scale{Unit: protocol.Second, Decimals: decimals, Factor: factor}, 1, highest}
}

// Settings is in the order of the form: voltages, currents, temperatures, the
// rest. Each Register is the setting's place in the Modbus map.
func Settings() []protocol.Setting {
	var voltages, temperatures []protocol.Setting
	for _, t := range Thresholds() {
		if t.measure.scale.Unit == protocol.Volt {
			voltages = append(voltages, t.Settings()...)
		} else {
			temperatures = append(temperatures, t.Settings()...)
		}
	}
	return slices.Concat(voltages, currentSettings(), temperatures, balancingSettings(), gaugeSettings())
}

// Limits gives each setting's range, with the pack voltages scaled to the cells that are fitted.
func Limits(settings []protocol.Setting, cells int) protocol.Limits {
	limits := protocol.Limits{}
	for _, s := range settings {
		limit := s.Limit()
		if s.Scale.Unit == protocol.Volt && s.Max == packVolts().max {
			limit.Min = protocol.Raw(cells) * lowestCellSetting
			limit.Max = min(protocol.Raw(cells)*highestCellSetting, s.Max)
		}
		limits[s.Key] = limit
	}
	return limits
}

func currentSettings() []protocol.Setting {
	const (
		charge        = GroupChargeCurrent
		discharge     = groupDischargeCurrent
		fastHelp      = "A second, quicker trip for a higher current."
		fastDelayHelp = "The same for the fast trip, in steps of 0.025 s."
	)
	amperes, slow, fast, short := Amperes(), seconds(1, 1, 255), seconds(3, 25, 255), seconds(6, 25, 20)
	return []protocol.Setting{
		amperes.Setting(76, charge, "charge_over_current_alarm", "Charge current alarm",
			"Warns when charging above this."),
		amperes.Setting(77, charge, "charge_over_current", "Charge current trip", "Trips when charging above this."),
		slow.Setting(78, charge, "charge_over_current_delay", "Charge trip delay", delayHelp),
		amperes.Setting(113, charge, "charge_over_current_2", "Charge fast trip", fastHelp),
		fast.Setting(114, charge, "charge_over_current_2_delay", "Charge fast trip delay", fastDelayHelp),
		amperes.Setting(79, discharge, "discharge_over_current_alarm", "Discharge current alarm",
			"Warns when discharging above this."),
		amperes.Setting(80, discharge, "discharge_over_current", "Discharge current trip",
			"Trips when discharging above this."),
		slow.Setting(81, discharge, "discharge_over_current_delay", "Discharge trip delay", delayHelp),
		amperes.Setting(82, discharge, "discharge_over_current_2", "Discharge fast trip", fastHelp),
		fast.Setting(83, discharge, "discharge_over_current_2_delay", "Discharge fast trip delay", fastDelayHelp),
		short.Setting(111, discharge, "short_circuit_delay", "Short-circuit delay", "In steps of 0.000025 s (25 µs)."),
	}
}

func balancingSettings() []protocol.Setting {
	const group = "Balancing"
	difference := Measure{"_mv", protocol.Scale{Unit: protocol.Millivolt}, 1, 1000}
	return []protocol.Setting{
		cellVolts().Setting(105, group, "balancing_start", "Start voltage", "A cell is balanced only above this."),
		difference.Setting(106, group, "balancing_difference", "Start difference",
			"Balancing starts when cells differ by this much."),
	}
}

func gaugeSettings() []protocol.Setting {
	const group = "Full charge and sleep"
	var (
		tail    = Measure{"_a", protocol.Scale{Unit: protocol.Ampere, Decimals: 3}, 1, math.MaxUint16}
		percent = Measure{"_pct", protocol.Scale{Unit: protocol.Percent}, 0, 100}
		minutes = seconds(0, 60, math.MaxUint16)
	)
	return []protocol.Setting{
		packVolts().Setting(107, group, "full_charge_voltage", "Full-charge voltage",
			"The pack counts as full from this voltage."),
		tail.Setting(108, group, "full_charge_current", "Full-charge current",
			"The pack counts as full below this current."),
		percent.Setting(112, group, "low_soc_alarm", "Low charge alarm", "Warns when the charge is below this."),
		cellVolts().Setting(109, group, "sleep_cell_voltage", "Sleep cell voltage",
			"The board sleeps when a cell stays below this."),
		minutes.Setting(110, group, "sleep_delay", "Sleep delay", "How long before it sleeps, in steps of 60 s."),
	}
}
