package live

import (
	"cmp"
	"fmt"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

func drawSummary(p *widgets.Painter, v shell.View, summary func(shell.View) (name, text string, tone widgets.Tone)) {
	if v.Live == nil {
		return
	}
	name, text, tone := summary(v)
	if !v.Current.HasReading() {
		text = "No reading"
	} else if v.Current.Stale {
		text += " (stale)"
	}
	if v.Current.Stale {
		tone = widgets.Muted
	}
	p.Card(p.Bounds)
	if tone >= widgets.Warning {
		p.Box(p.Bounds, widgets.Shape{Fill: p.Tint(tone), Stroke: p.Ink(tone)})
	}
	p.Text(name, 12, 14, widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText})
	link := widgets.Style{Tone: widgets.Accent, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
	p.Text("Status ›", p.Bounds.W-12, 14, link)
	p.Text(text, 12, 32, widgets.Style{Tone: tone, Bold: true, Width: p.Bounds.W - 24})
}

func stateSummary(v shell.View) (name, text string, tone widgets.Tone) {
	r := v.Current.Reading
	var parts []string
	if state := v.Family.StateLabel(r); state != "" {
		parts = append(parts, state)
	}
	for _, flag := range v.Family.Flags {
		if flag.Kind == protocol.FlagSync && !r.Flags[flag.Key] {
			parts, tone = append(parts, "not "+strings.ToLower(flag.Label)), widgets.Warning
		} else if flag.Kind == protocol.FlagStatus && r.Flags[flag.Key] && r.State == "" {
			parts = append(parts, flag.Label)
		}
	}
	return "State", cmp.Or(strings.Join(parts, ", "), "Answering"), tone
}

// alarmSummary says "None tripped" only of a board that is watching, and has nothing past a trip level.
func alarmSummary(v shell.View) (name, text string, tone widgets.Tone) {
	name, r := "Protections", v.Current.Reading
	trips := v.Levels(v.Current.ID)
	if alarms := alarm.ActiveAt(v.Family, r, trips); len(alarms) > 0 {
		return name, alarm.Summary(alarms), shell.FlagTone(alarms[0].Flag)
	}
	if slices.Contains(v.Family.Protection.Unwatched, r.State) {
		return name, "None is watched while " + v.Family.StateLabel(r), widgets.Fault
	}
	tripping := alarm.Cells(v.Family, r, trips)
	for i, mv := range r.Cells {
		if tripping.Has(i) {
			return name, fmt.Sprintf("Not tripped, with cell %d at %s", i+1, mv), widgets.Warning
		}
	}
	sensors := alarm.Sensors(v.Family, r, trips)
	for _, value := range v.Family.Values {
		if _, past := sensors[value.Key]; past {
			return name, fmt.Sprintf("Not tripped, with %s at %s", value.Label, value.Text(r)), widgets.Warning
		}
	}
	if wrong := alarm.Unflagged(v.Family, r); wrong != "" {
		return name, "Not tripped, with " + wrong, widgets.Warning
	}
	return name, "None tripped", widgets.Good
}

func ioSummary(v shell.View) (name, text string, tone widgets.Tone) {
	var on []string
	text = "None on this board"
	for _, flag := range v.Family.Flags {
		if flag.Kind != protocol.FlagIO {
			continue
		}
		text = "All off"
		if v.Current.Reading.Flags[flag.Key] {
			on = append(on, flag.Label)
		}
	}
	if on != nil {
		text = "On: " + strings.Join(on, ", ")
	}
	return "Inputs and outputs", text, widgets.Plain
}
