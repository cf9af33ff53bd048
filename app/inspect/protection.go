package inspect

import (
	"fmt"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"slices"
)

// fullFrom is the charge, in thousandths of a percent, that rounds to 100 %.
const fullFrom = 99_500

func (j *judge) protections(b subject) {
	var labels []string
	for _, flag := range j.Family.Flags {
		switch {
		case !b.Alarms[flag.Key]:
		case b.Last.Flags[flag.Key]:
			labels = append(labels, describeAlarm(alarm.Of(j.Family, flag, b.Last)))
		default:
			labels = append(labels, flag.Label+" (cleared since)")
		}
	}
	if labels == nil {
		return
	}
	severity, what := Warn, "Active warning: "
	if j.tripped(b) {
		severity, what = Fail, "Active protection: "
	}
	advice := "Compare the readings with the limits that are set, and remove the cause before the pack is used."
	if j.found(b.ID, 0, OpenWire) {
		advice = "An open sense wire trips voltage protections by itself: repair it first, then inspect again."
	}
	j.add(Protection, severity, at(b.ID), what+listed(labels)+".", advice)
}

func describeAlarm(a alarm.Alarm) string {
	if a.Sensor.Key != "" {
		return fmt.Sprintf("%s (%s reads %s)", a.Label, a.Sensor.Label, a.Temperature)
	}
	if a.Cell == 0 {
		return a.Label
	}
	return fmt.Sprintf("%s (cell %d reads %s)", a.Label, a.Cell, a.Voltage)
}

// tripped reports whether a board raised a protection or a fault, and not just a warning.
func (j *judge) tripped(b subject) bool {
	return slices.ContainsFunc(j.Family.Flags, func(f protocol.Flag) bool {
		return f.Kind == protocol.FlagFault && b.Alarms[f.Key]
	})
}

func (j *judge) unwatched(b subject) {
	if b.unprotected == "" {
		return
	}
	evidence := fmt.Sprintf("It is %s, and in that state it watches no protection.", b.unprotected)
	if !slices.Contains(j.Family.Protection.Unwatched, b.Last.State) {
		evidence = fmt.Sprintf("It was %s for a time, and in that state it watches no protection.", b.unprotected)
	}
	j.add(NotProtecting, Fail, at(b.ID), evidence,
		"Do not charge or discharge the pack. Check the board's power, and that its cell count is set to the "+
			"number of cells that are wired: cells beyond that count are not read.")
}

// switches finds MOSFETs that are off for no reason that the board gives.
func (j *judge) switches(b subject) {
	charge, _ := j.Family.Milli(b.Last, protocol.RoleCharge)
	full := b.Last.Flags[j.Family.Protection.Full] || charge >= fullFrom
	if full || len(b.Alarms) > 0 {
		return
	}
	var off []string
	for _, flag := range j.Family.Flags {
		on, known := b.Last.Flags[flag.Key]
		if known && !on && slices.Contains(j.Family.Protection.Switches, flag.Key) {
			off = append(off, flag.Label)
		}
	}
	if off != nil {
		j.add(SwitchOpen, Warn, at(b.ID),
			fmt.Sprintf("Switched off, with no alarm and the %s not full: %s.", j.Family.Noun, listed(off)),
			"Check the power switch, and whether an inverter or the maker's tool has turned it off.")
	}
}
