package status

import (
	"packwright/app/maintenance"
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

const statusRowHeight = 26

// boardPage is every flag and value of the active board, a card for each group.
type boardPage struct {
	host  Host
	built string // the family that the cards are for
	lists []*widgets.Drawing
}

func newBoardPage(host Host) *shell.Page {
	s := &boardPage{host: host}
	cards, notes := widgets.Columns(320), widgets.NewNotice("", widgets.Warning)
	scroll := container.NewVScroll(cards)
	heading := widgets.NewDrawing(0, 31, func(p *widgets.Painter) {
		shell.DrawBoardHeading(p, host.View(), host.View().Doubt())
	})
	object := widgets.Frame(notes, scroll, nil)
	var remedy protocol.Control
	mend := widgets.NewMainButton("", func() { host.Command(maintenance.Command{Control: remedy, On: true}, true) })
	tools := widgets.Row(widgets.Grow(heading), mend)
	return &shell.Page{Title: "Board", Object: object, Tools: tools, Scroll: scroll, Refresh: func(bool) {
		if family := host.View().Family; family.Name != s.built {
			s.built = family.Name
			shell.Replace(cards, scroll, s.cards(family)...)
		}
		if shell.ShowNotes(notes, host.View()) {
			object.Refresh()
		}
		var needed bool
		remedy, needed = syncControl(host.View())
		mend.SetText(remedy.Label)
		if widgets.SetVisible(needed, mend) {
			tools.Refresh()
		}
		heading.Refresh()
		for _, list := range s.lists {
			list.Refresh()
		}
	}}
}

// syncControl finds the control to offer while a board is out of step with the others.
func syncControl(v shell.View) (control protocol.Control, needed bool) {
	for _, flag := range v.Family.Flags {
		at := slices.IndexFunc(v.Family.Controls, func(c protocol.Control) bool { return c.Shows == flag.Key })
		if flag.Kind == protocol.FlagSync && at >= 0 {
			outOfStep := func(b monitor.Board) bool { return !b.Stale && !b.Reading.Flags[flag.Key] }
			return v.Family.Controls[at], slices.ContainsFunc(v.Boards, outOfStep)
		}
	}
	return protocol.Control{}, false
}

// statusRow is one line of a card. lamp is nil for a line without one.
type statusRow struct {
	name, text string
	tone       widgets.Tone
	lamp       *bool
}

func (s *boardPage) cards(family *protocol.Family) []fyne.CanvasObject {
	s.lists = nil
	var groups []string
	rows := map[string][]func(protocol.Reading) statusRow{}
	add := func(group string, row func(protocol.Reading) statusRow) {
		if !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
		rows[group] = append(rows[group], row)
	}
	stateShown := len(family.States) == 0
	state := func(r protocol.Reading) statusRow { return statusRow{name: "State", text: family.StateLabel(r)} }
	for _, flag := range family.Flags {
		if !stateShown && (flag.Kind == protocol.FlagSync || flag.Kind == protocol.FlagStatus) {
			stateShown = true
			add(flag.Group, state)
		}
		add(flag.Group, func(r protocol.Reading) statusRow { return flagRow(flag, r.Flags[flag.Key]) })
	}
	if !stateShown {
		add("Operation", state)
	}
	for _, value := range family.Values {
		add("Values", func(r protocol.Reading) statusRow {
			row := statusRow{name: value.Label, text: shell.ValueText(value, r)}
			if _, present := r.Values[value.Key]; !present {
				row.tone = widgets.Muted
			}
			return row
		})
	}
	var cards []fyne.CanvasObject
	for _, group := range groups {
		height := float32(len(rows[group])) * statusRowHeight
		list := widgets.NewDrawing(0, height, func(p *widgets.Painter) { s.draw(p, rows[group]) })
		s.lists, cards = append(s.lists, list), append(cards, widgets.Card(group, 4, list))
	}
	return cards
}

func flagRow(flag protocol.Flag, set bool) statusRow {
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
	row := statusRow{name: flag.Label, lamp: &set, text: whenClear, tone: clearTone}
	if set {
		row.text, row.tone = whenSet, shell.FlagTone(flag)
	}
	return row
}

func (s *boardPage) draw(p *widgets.Painter, rows []func(protocol.Reading) statusRow) {
	board := s.host.View().Current
	for i, describe := range rows {
		row, nameTone := describe(board.Reading), widgets.Plain
		area := widgets.Rect{Y: float32(i) * statusRowHeight, W: p.Bounds.W, H: statusRowHeight}
		if board.Stale {
			row.tone, nameTone = widgets.Muted, widgets.Muted
		}
		if !board.HasReading() {
			row.text = "no reading"
		}
		if row.tone >= widgets.Warning {
			p.Fill(area, p.Tint(row.tone))
		}
		x := float32(4)
		if row.lamp != nil {
			p.Lamp(10, area.MidY(), row.tone, *row.lamp)
			x = 24
		}
		style := widgets.Style{Tone: row.tone, Bold: row.tone != widgets.Muted, Align: fyne.TextAlignTrailing}
		used := p.Text(row.text, area.W-4, area.MidY(), style)
		p.Text(row.name, x, area.MidY(), widgets.Style{Tone: nameTone, Width: area.W - x - used - 10})
	}
}
