package desktop

import (
	"packwright/app/maintenance"
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
)

const statusRowHeight = 26

// statusPage is every flag and value of the active board, a card for each group.
type statusPage struct {
	w     *Window
	built string // the family that the cards are for
	lists []*widgets.Drawing
}

func newStatusPage(w *Window) *page {
	s := &statusPage{w: w}
	cards, notes := widgets.Columns(320), widgets.NewNotice("", widgets.Warning)
	scroll := scrolled(cards)
	heading := widgets.NewDrawing(0, 31, func(p *widgets.Painter) { drawBoardHeading(p, w.view, w.view.doubt()) })
	object := widgets.Frame(notes, scroll, nil)
	var remedy protocol.Control
	mend := widgets.NewMainButton("", func() { w.command(maintenance.Command{Control: remedy, On: true}, true) })
	tools := widgets.Row(widgets.Grow(heading), mend)
	return &page{title: "Board", object: object, tools: tools, scroll: scroll, refresh: func(bool) {
		if family := w.view.Family; family.Name != s.built {
			s.built = family.Name
			replace(cards, scroll, s.cards(family)...)
		}
		if showNotes(notes, w.view) {
			object.Refresh()
		}
		var needed bool
		remedy, needed = syncControl(w.view)
		if mend.SetText(remedy.Label); widgets.SetVisible(needed, mend) {
			tools.Refresh()
		}
		heading.Refresh()
		for _, list := range s.lists {
			list.Refresh()
		}
	}}
}

// syncControl finds the control to offer while a board is out of step with the others.
func syncControl(v view) (control protocol.Control, needed bool) {
	for _, flag := range v.Family.Flags {
		at := slices.IndexFunc(v.Family.Controls, func(c protocol.Control) bool { return c.Shows == flag.Key })
		if flag.Kind == protocol.FlagSync && at >= 0 {
			return v.Family.Controls[at], slices.ContainsFunc(v.Boards, func(b monitor.Board) bool { return !b.Stale && !b.Reading.Flags[flag.Key] })
		}
	}
	return protocol.Control{}, false
}

// drawBoardHeading names the active board beside the page buttons, with a warning if there is one.
func drawBoardHeading(p *widgets.Painter, v view, warning string) {
	if v.Live != nil {
		x := 14 + p.Text(v.activeName(), 0, p.Bounds.MidY(), widgets.Style{Size: widgets.LargeText, Bold: true})
		p.Text(warning, x, p.Bounds.MidY()+1, widgets.Style{Tone: widgets.Warning, Bold: true, Width: p.Bounds.W - x})
	}
}

// statusRow is one line of a card. lamp is nil for a line without one.
type statusRow struct {
	name, text string
	tone       widgets.Tone
	lamp       *bool
}

func (s *statusPage) cards(family *protocol.Family) []fyne.CanvasObject {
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
			_, present := r.Values[value.Key]
			return statusRow{name: value.Label, text: valueText(value, r), tone: either(present, widgets.Plain, widgets.Muted)}
		})
	}
	var cards []fyne.CanvasObject
	for _, group := range groups {
		list := widgets.NewDrawing(0, float32(len(rows[group]))*statusRowHeight, func(p *widgets.Painter) { s.draw(p, rows[group]) })
		s.lists, cards = append(s.lists, list), append(cards, widgets.Card(group, 4, list))
	}
	return cards
}

func flagRow(flag protocol.Flag, set bool) statusRow {
	row := statusRow{name: flag.Label, lamp: &set, tone: either(set, flagTone(flag), widgets.Muted)}
	switch flag.Kind {
	case protocol.FlagFault:
		row.text = either(set, "TRIPPED", "clear")
	case protocol.FlagWarning:
		row.text = either(set, "WARNING", "clear")
	case protocol.FlagSync:
		row.text, row.tone = either(set, "yes", "no"), either(set, widgets.Good, widgets.Warning)
	case protocol.FlagStatus:
		row.text = either(set, "yes", "no")
	case protocol.FlagIO:
		row.text = either(set, "on", "off")
	}
	return row
}

func (s *statusPage) draw(p *widgets.Painter, rows []func(protocol.Reading) statusRow) {
	board := s.w.view.active
	for i, describe := range rows {
		row, area := describe(board.Reading), widgets.Rect{Y: float32(i) * statusRowHeight, W: p.Bounds.W, H: statusRowHeight}
		if board.Stale {
			row.tone = widgets.Muted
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
		used := p.Text(row.text, area.W-4, area.MidY(), widgets.Style{Tone: row.tone, Bold: row.tone != widgets.Muted, Align: fyne.TextAlignTrailing})
		p.Text(row.name, x, area.MidY(), widgets.Style{Tone: either(board.Stale, widgets.Muted, widgets.Plain), Width: area.W - x - used - 10})
	}
}
