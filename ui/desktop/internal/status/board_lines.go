package status

import (
	"packwright/app/monitor"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
)

const lineHeight = 24

// line is one value or flag. Only a flag has a lamp.
type line struct {
	name, text   string
	tone         widgets.Tone
	hasLamp, lit bool
}

type lineMaker func(protocol.Reading) line

// lineGroup is the lines of one card.
type lineGroup struct {
	title string
	lines []lineMaker
}

// lineGroups puts the values first, and the alarms, which are nearly all clear, last.
func lineGroups(family *protocol.Family, values []protocol.Value) []lineGroup {
	var groups []lineGroup
	add := func(title string, maker lineMaker) {
		at := slices.IndexFunc(groups, func(g lineGroup) bool { return g.title == title })
		if at < 0 {
			at, groups = len(groups), append(groups, lineGroup{title: title})
		}
		groups[at].lines = append(groups[at].lines, maker)
	}
	for _, value := range values {
		title := "Values"
		if value.Role.IsTemperature() {
			title = "Temperatures"
		}
		add(title, func(r protocol.Reading) line { return valueLine(family, value, r) })
	}
	if len(family.States) > 0 {
		state := func(r protocol.Reading) line { return line{name: "State", text: family.StateLabel(r)} }
		add(stateGroup(family), state)
	}
	for _, alarms := range []bool{false, true} {
		for _, flag := range family.Flags {
			if flag.Kind.IsAlarm() == alarms && !flag.Unnamed {
				add(flag.Group, func(r protocol.Reading) line { return flagLine(flag, r.Flags[flag.Key]) })
			}
		}
	}
	return groups
}

// stateGroup is the card on which the board's state goes.
func stateGroup(family *protocol.Family) string {
	for _, flag := range family.Flags {
		if flag.Kind == protocol.FlagSync || flag.Kind == protocol.FlagStatus {
			return flag.Group
		}
	}
	return "Operation"
}

func valueLine(family *protocol.Family, value protocol.Value, r protocol.Reading) line {
	l := line{name: value.Label, text: shell.ValueText(value, r)}
	if _, present := r.Values[value.Key]; !present {
		l.tone = widgets.Muted
	}
	if !value.Role.IsTemperature() {
		return l
	}
	if word := shell.TripWord(alarm.Sensors(family, r, nil), value.Key); word != "" {
		l.text, l.tone = word+"  "+l.text, widgets.Fault
	}
	return l
}

func flagLine(flag protocol.Flag, set bool) line {
	whenSet, whenClear, clearTone := "yes", "no", widgets.Muted
	switch flag.Kind {
	case protocol.FlagFault:
		whenSet, whenClear = "TRIPPED", "clear"
	case protocol.FlagWarning:
		whenSet, whenClear = "WARNING", "clear"
	case protocol.FlagSync:
		clearTone = widgets.Warning
	case protocol.FlagIO:
		whenSet, whenClear = "on", "off"
	}
	if set {
		return line{name: flag.Label, text: whenSet, tone: shell.FlagTone(flag), hasLamp: true, lit: true}
	}
	return line{name: flag.Label, text: whenClear, tone: clearTone, hasLamp: true}
}

func drawLines(p *widgets.Painter, makers []lineMaker, board monitor.Board) {
	for i, maker := range makers {
		l, nameTone := maker(board.Reading), widgets.Plain
		area := widgets.Rect{Y: float32(i) * lineHeight, W: p.Bounds.W, H: lineHeight}
		if board.Stale {
			l.tone, nameTone = widgets.Muted, widgets.Muted
		}
		if !board.HasReading() {
			l.text = "no reading"
		}
		if l.tone >= widgets.Warning {
			p.Fill(area, p.Tint(l.tone))
		}
		x := float32(4)
		if l.hasLamp {
			p.Lamp(10, area.MidY(), l.tone, l.lit)
			x = 24
		}
		style := widgets.Style{Tone: l.tone, Bold: l.tone != widgets.Muted, Align: fyne.TextAlignTrailing}
		used := p.Text(l.text, area.W-4, area.MidY(), style)
		p.Text(l.name, x, area.MidY(), widgets.Style{Tone: nameTone, Width: area.W - x - used - 10})
	}
}
