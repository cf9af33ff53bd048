package pacetable

import "packwright/protocol"

const delayHelp = "How long the excess must last before the trip."

// Threshold is an alarm, a trip and a release in neighbouring registers.
type Threshold struct {
	Register uint16
	// Stem begins the keys of its settings.
	Stem protocol.Key
	// Upper is set when the board trips above the level.
	Upper  bool
	label  string
	guards protocol.Guard
	watched
}

// watched is what a threshold is compared with.
type watched struct {
	group   string
	subject string // for the help
	measure Measure
}

// Thresholds lists them all. The first four are in the order of their bits in [Warnings] and [Protections].
func Thresholds() []Threshold {
	const upper, lower = true, false
	var (
		celsius   = Measure{"_c", degrees(), -400, 1250}
		cell      = watched{"Cell voltage", "a cell", cellVolts()}
		pack      = watched{"Pack voltage", "the pack", packVolts()}
		charge    = watched{"Charge temperature", "a charging cell", celsius}
		discharge = watched{"Discharge temperature", "a discharging cell", celsius}
		mosfet    = watched{"Board temperature", "a MOSFET", celsius}
		air       = watched{"Board temperature", "the air", celsius}
	)
	return []Threshold{
		{64, "cell_over_voltage", upper, "Cell over-voltage", protocol.GuardsCellHigh, cell},
		{72, "cell_under_voltage", lower, "Cell under-voltage", protocol.GuardsCellLow, cell},
		{60, "pack_over_voltage", upper, "Pack over-voltage", protocol.GuardsVoltageHigh, pack},
		{68, "pack_under_voltage", lower, "Pack under-voltage", protocol.GuardsVoltageLow, pack},
		{84, "charge_over_temperature", upper, "Charge hot", protocol.GuardsCellHot, charge},
		{90, "charge_under_temperature", lower, "Charge cold", protocol.GuardsCellCold, charge},
		{87, "discharge_over_temperature", upper, "Discharge hot", protocol.GuardsCellHot, discharge},
		{93, "discharge_under_temperature", lower, "Discharge cold", protocol.GuardsCellCold, discharge},
		{96, "mosfet_over_temperature", upper, "MOSFET hot", protocol.GuardsNothing, mosfet},
		{99, "ambient_over_temperature", upper, "Ambient hot", protocol.GuardsNothing, air},
		{102, "ambient_under_temperature", lower, "Ambient cold", protocol.GuardsNothing, air},
	}
}

// Settings gives the alarm, the trip and the release, and for a voltage the delay.
func (t Threshold) Settings() []protocol.Setting {
	beyond, within := "below", "above"
	if t.Upper {
		beyond, within = within, beyond
	}
	when := " when " + t.subject + " is " + beyond + " this."
	rows := []protocol.Setting{
		t.measure.Setting(t.Register, t.group, t.Stem+"_alarm", t.label+" alarm", "Warns"+when),
		t.measure.Setting(t.Register+1, t.group, t.Stem, t.label+" trip", "Trips"+when),
		t.measure.Setting(t.Register+2, t.group, t.Stem+"_release", t.label+" release",
			"The trip clears once back "+within+" this."),
	}
	rows[1].Guards = t.guards
	if t.measure.scale.Unit == protocol.Volt {
		delay := seconds(1, 1, 255).Setting(t.Register+3, t.group, t.Stem+"_delay", t.label+" delay", delayHelp)
		rows = append(rows, delay)
	}
	return rows
}
