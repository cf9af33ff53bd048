package pace

import (
	"math"
	"packwright/protocol"
	"slices"
)

const (
	firstSetting = 60
	settingCount = 55
)

// The datasheet gives no range for a threshold. This one is ours, in mV a cell.
const (
	lowestCellSetting  = 1500
	highestCellSetting = 4500
)

// measure is a scale with its range, and the ending of its keys.
type measure struct {
	suffix   protocol.Key
	scale    protocol.Scale
	min, max protocol.Raw
}

func (m measure) setting(register uint16, group string, key protocol.Key, label, help string) protocol.Setting {
	return protocol.Setting{
		Key: key + m.suffix, Register: register, Group: group, Label: label, Help: help, Scale: m.scale, Min: m.min, Max: m.max,
	}
}

func volts(lowest, highest protocol.Raw) measure {
	return measure{"_v", protocol.Scale{Unit: protocol.Volt, Decimals: 3}, lowest, highest}
}

func cellVolts() measure { return volts(lowestCellSetting, highestCellSetting) }

// packVolts is narrowed by Limits, once the number of cells is known.
func packVolts() measure { return volts(lowestCellSetting, math.MaxUint16) }

func seconds(decimals int, factor int64, highest protocol.Raw) measure {
	return measure{"_s", protocol.Scale{Unit: protocol.Second, Decimals: decimals, Factor: factor}, 1, highest}
}

// isPackVoltage reports whether a setting's range depends on the number of cells.
func isPackVoltage(s protocol.Setting) bool {
	return s.Scale.Unit == protocol.Volt && s.Max == packVolts().max
}

// threshold is an alarm, a trip and a release in neighbouring registers.
type threshold struct {
	register uint16
	group    string
	key      protocol.Key
	label    string
	subject  string // what is compared, for the help
	measure  measure
	upper    bool
	guards   protocol.Guard
}

func thresholds() []threshold {
	const (
		cell      = "Cell voltage"
		pack      = "Pack voltage"
		charge    = "Charge temperature"
		discharge = "Discharge temperature"
		board     = "Board temperature"
	)
	degrees := measure{"_c", protocol.Scale{Unit: protocol.Celsius, Decimals: 1}, -400, 1250}
	return []threshold{
		{64, cell, "cell_over_voltage", "Cell over-voltage", "a cell", cellVolts(), true, protocol.GuardsCellHigh},
		{72, cell, "cell_under_voltage", "Cell under-voltage", "a cell", cellVolts(), false, protocol.GuardsCellLow},
		{60, pack, "pack_over_voltage", "Pack over-voltage", "the pack", packVolts(), true, protocol.GuardsVoltageHigh},
		{68, pack, "pack_under_voltage", "Pack under-voltage", "the pack", packVolts(), false, protocol.GuardsVoltageLow},
		{84, charge, "charge_over_temperature", "Charge hot", "a charging cell", degrees, true, protocol.GuardsCellHot},
		{90, charge, "charge_under_temperature", "Charge cold", "a charging cell", degrees, false, protocol.GuardsCellCold},
		{87, discharge, "discharge_over_temperature", "Discharge hot", "a discharging cell", degrees, true, protocol.GuardsCellHot},
		{93, discharge, "discharge_under_temperature", "Discharge cold", "a discharging cell", degrees, false, protocol.GuardsCellCold},
		{96, board, "mosfet_over_temperature", "MOSFET hot", "a MOSFET", degrees, true, protocol.GuardsNothing},
		{99, board, "ambient_over_temperature", "Ambient hot", "the air", degrees, true, protocol.GuardsNothing},
		{102, board, "ambient_under_temperature", "Ambient cold", "the air", degrees, false, protocol.GuardsNothing},
	}
}

const delayHelp = "How long the excess must last before the trip."

// settings gives the alarm, the trip and the release, and for a voltage the delay.
func (t threshold) settings() []protocol.Setting {
	beyond, within := "below", "above"
	if t.upper {
		beyond, within = within, beyond
	}
	rows := []protocol.Setting{
		t.measure.setting(t.register, t.group, t.key+"_alarm", t.label+" alarm", "Warns when "+t.subject+" is "+beyond+" this."),
		t.measure.setting(t.register+1, t.group, t.key, t.label+" trip", "Trips when "+t.subject+" is "+beyond+" this."),
		t.measure.setting(t.register+2, t.group, t.key+"_release", t.label+" release", "The trip clears once back "+within+" this."),
	}
	rows[1].Guards = t.guards
	if t.measure.scale.Unit == protocol.Volt {
		rows = append(rows, seconds(1, 1, 255).setting(t.register+3, t.group, t.key+"_delay", t.label+" delay", delayHelp))
	}
	return rows
}

func currentSettings() []protocol.Setting {
	const charge, discharge = "Charge current", "Discharge current"
	amperes := measure{"_a", protocol.Scale{Unit: protocol.Ampere}, 1, 1000}
	slow, fast := seconds(1, 1, 255), seconds(3, 25, 255)
	const fastHelp, fastDelayHelp = "A second, quicker trip for a higher current.", "The same for the fast trip, in steps of 0.025 s."
	return []protocol.Setting{
		amperes.setting(76, charge, "charge_over_current_alarm", "Charge current alarm", "Warns when charging above this."),
		amperes.setting(77, charge, "charge_over_current", "Charge current trip", "Trips when charging above this."),
		slow.setting(78, charge, "charge_over_current_delay", "Charge trip delay", delayHelp),
		amperes.setting(113, charge, "charge_over_current_2", "Charge fast trip", fastHelp),
		fast.setting(114, charge, "charge_over_current_2_delay", "Charge fast trip delay", fastDelayHelp),
		amperes.setting(79, discharge, "discharge_over_current_alarm", "Discharge current alarm", "Warns when discharging above this."),
		amperes.setting(80, discharge, "discharge_over_current", "Discharge current trip", "Trips when discharging above this."),
		slow.setting(81, discharge, "discharge_over_current_delay", "Discharge trip delay", delayHelp),
		amperes.setting(82, discharge, "discharge_over_current_2", "Discharge fast trip", fastHelp),
		fast.setting(83, discharge, "discharge_over_current_2_delay", "Discharge fast trip delay", fastDelayHelp),
		seconds(6, 25, 20).setting(111, discharge, "short_circuit_delay", "Short-circuit delay", "In steps of 0.000025 s (25 µs)."),
	}
}

func otherSettings() []protocol.Setting {
	const balancing, gauge = "Balancing", "Full charge and sleep"
	var (
		difference = measure{"_mv", protocol.Scale{Unit: protocol.Millivolt}, 1, 1000}
		tail       = measure{"_a", protocol.Scale{Unit: protocol.Ampere, Decimals: 3}, 1, math.MaxUint16}
		percent    = measure{"_pct", protocol.Scale{Unit: protocol.Percent}, 0, 100}
	)
	return []protocol.Setting{
		cellVolts().setting(105, balancing, "balancing_start", "Start voltage", "A cell is balanced only above this."),
		difference.setting(106, balancing, "balancing_difference", "Start difference", "Balancing starts when cells differ by this much."),
		packVolts().setting(107, gauge, "full_charge_voltage", "Full-charge voltage", "The pack counts as full from this voltage."),
		tail.setting(108, gauge, "full_charge_current", "Full-charge current", "The pack counts as full below this current."),
		percent.setting(112, gauge, "low_soc_alarm", "Low charge alarm", "Warns when the charge is below this."),
		cellVolts().setting(109, gauge, "sleep_cell_voltage", "Sleep cell voltage", "The board sleeps when a cell stays below this."),
		seconds(0, 60, math.MaxUint16).setting(110, gauge, "sleep_delay", "Sleep delay", "How long before it sleeps, in steps of 60 s."),
	}
}

// settings is in the order of the form: voltages, currents, temperatures, the rest.
func settings() []protocol.Setting {
	var voltages, temperatures []protocol.Setting
	for _, t := range thresholds() {
		if t.measure.scale.Unit == protocol.Volt {
			voltages = append(voltages, t.settings()...)
		} else {
			temperatures = append(temperatures, t.settings()...)
		}
	}
	return slices.Concat(voltages, currentSettings(), temperatures, otherSettings())
}

func rules() []protocol.Rule {
	var table []protocol.Rule
	for _, t := range thresholds() {
		rows := t.settings()
		alarm, trip, release := rows[0].Key, rows[1].Key, rows[2].Key
		if t.upper {
			table = append(table, protocol.Rule{Low: alarm, High: trip, MayEqual: true}, protocol.Rule{Low: release, High: trip})
		} else {
			table = append(table, protocol.Rule{Low: trip, High: alarm, MayEqual: true}, protocol.Rule{Low: trip, High: release})
		}
	}
	return append(table,
		protocol.Rule{Low: "cell_under_voltage_v", High: "cell_over_voltage_v"},
		protocol.Rule{Low: "pack_under_voltage_v", High: "pack_over_voltage_v"},
		protocol.Rule{Low: "charge_over_current_alarm_a", High: "charge_over_current_a", MayEqual: true},
		protocol.Rule{Low: "discharge_over_current_alarm_a", High: "discharge_over_current_a", MayEqual: true},
	)
}
