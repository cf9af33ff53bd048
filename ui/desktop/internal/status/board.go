package status

import (
	"packwright/app/maintenance"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// boardPage is everything that the active board reports: what is active first, then its values, then every flag.
type boardPage struct {
	host          Host
	page          *shell.Page
	heading       *widgets.Drawing
	notes         *widgets.Paragraph
	active, cards *fyne.Container
	synchronize   *widgets.Button

	// family, values and alarms are what the cards were built for.
	family *protocol.Family
	values []protocol.Value
	alarms []alarm.Alarm
	lists  []*widgets.Drawing
}

func newBoardPage(host Host) *shell.Page {
	b := &boardPage{host: host, active: widgets.Columns(320), cards: widgets.Columns(320)}
	b.notes = widgets.NewNotice("", widgets.Warning)
	b.heading = widgets.NewDrawing(0, 31, func(p *widgets.Painter) {
		v := host.View()
		if v.Live != nil && !v.Current.Stale && shell.Unprotected(v.Family, v.Current.Reading) {
			shell.DrawBoardRemark(p, v, "It watches no protection in this state.", widgets.Fault)
		} else {
			shell.DrawBoardHeading(p, v, v.Doubt())
		}
	})
	b.synchronize = widgets.NewMainButton("", func() {
		control, _ := maintenance.NeedsSync(b.family, host.View().Boards)
		host.Command(maintenance.Command{Control: control, On: true}, true)
	})
	b.active.Add(widgets.NewDrawing(0, alarmHeight, b.drawNoAlarm))
	scroll := container.NewVScroll(widgets.Stack(widgets.Gap, b.notes, b.active, b.cards))
	tools := widgets.Row(widgets.Grow(b.heading), b.synchronize)
	b.page = &shell.Page{Title: "Board", Object: scroll, Tools: tools, Scroll: scroll, Refresh: b.refresh}
	return b.page
}

func (b *boardPage) refresh(bool) {
	v := b.host.View()
	notesChanged, alarmsChanged, cardsChanged := shell.ShowNotes(b.notes, v), b.listAlarms(v), b.buildCards(v)
	if notesChanged || alarmsChanged || cardsChanged {
		b.page.Scroll.Content.Refresh()
		b.page.Scroll.Refresh()
	}
	control, needed := maintenance.NeedsSync(v.Family, v.Boards)
	b.synchronize.SetText(control.Label)
	if widgets.SetVisible(needed, b.synchronize) {
		b.page.Tools.Refresh()
	}
	b.heading.Refresh()
	for _, object := range b.active.Objects {
		object.Refresh()
	}
	for _, list := range b.lists {
		list.Refresh()
	}
}

const alarmHeight = 36

// listAlarms gives each active alarm a link to its cell, and reports whether their number has changed.
func (b *boardPage) listAlarms(v shell.View) (changed bool) {
	before := len(b.alarms)
	b.alarms = alarm.ActiveAt(v.Family, v.Current.Reading, v.Levels(v.Current.ID))
	if len(b.alarms) == before {
		return false
	}
	b.active.Objects = nil
	for i := range b.alarms {
		draw := func(p *widgets.Painter) { b.drawAlarm(p, i) }
		open := func() { b.host.ShowCells(b.host.View().Current.ID, b.alarms[i].Cells...) }
		b.active.Add(widgets.NewLink(0, alarmHeight, draw, open))
	}
	if len(b.alarms) == 0 {
		b.active.Add(widgets.NewDrawing(0, alarmHeight, b.drawNoAlarm))
	}
	return true
}

func (b *boardPage) drawAlarm(p *widgets.Painter, index int) {
	if index >= len(b.alarms) {
		return // a link that has been replaced can still lose the focus
	}
	active := b.alarms[index]
	line := flagLine(active.Flag, true)
	if b.host.View().Current.Stale {
		line.tone = widgets.Muted
	}
	p.Box(p.Bounds, widgets.Shape{Fill: p.Tint(line.tone), Stroke: p.Ink(line.tone)})
	y := p.Bounds.MidY()
	word := widgets.Style{Tone: line.tone, Bold: true, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
	used := p.Text(line.text, p.Bounds.W-10, y, word)
	p.Text(active.String(), 10, y, widgets.Style{Tone: line.tone, Bold: true, Width: p.Bounds.W - used - 26})
}

func (b *boardPage) drawNoAlarm(p *widgets.Painter) {
	text, tone := "No protection or warning is active", widgets.Good
	v := b.host.View()
	switch wrong := alarm.Unflagged(v.Family, v.Current.Reading); {
	case v.Current.Stale:
		text, tone = "What is active is not known", widgets.Muted
	case shell.Unprotected(v.Family, v.Current.Reading):
		text, tone = "No protection is watched while "+v.Family.StateLabel(v.Current.Reading), widgets.Fault
	case wrong != "":
		text, tone = "No alarm is raised, in spite of "+wrong, widgets.Warning
	}
	p.Card(p.Bounds)
	p.Text(text, 10, p.Bounds.MidY(), widgets.Style{Tone: tone, Bold: true, Width: p.Bounds.W - 20})
}

// buildCards reports whether the board needs other cards than the last one.
func (b *boardPage) buildCards(v shell.View) (changed bool) {
	values := v.Family.ValuesIn(v.Current.Reading)
	sameKey := func(a, b protocol.Value) bool { return a.Key == b.Key }
	if v.Family == b.family && slices.EqualFunc(values, b.values, sameKey) {
		return false
	}
	b.family, b.values, b.lists, b.cards.Objects = v.Family, values, nil, nil
	for _, group := range lineGroups(v.Family, values) {
		list := widgets.NewDrawing(0, float32(len(group.lines))*lineHeight, func(p *widgets.Painter) {
			drawLines(p, group.lines, b.host.View().Current)
		})
		b.lists = append(b.lists, list)
		b.cards.Add(widgets.Card(group.title, 4, list))
	}
	return true
}

// showCell opens a board with a cell marked, unless that is 0.
func showCell(host Host, id protocol.ID, cell int) {
	if cell == 0 {
		host.ShowCells(id)
	} else {
		host.ShowCells(id, cell)
	}
}
