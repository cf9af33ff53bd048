package status

import (
	"fmt"
	"packwright/app/inspect"
	"packwright/app/phrase"
	"packwright/internal/app/visit"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// rowList is Fyne's list, with painted rows of which one is chosen.
type rowList struct {
	object fyne.CanvasObject
	list   *widget.List
	// chosen is -1 for none.
	chosen int
	// open, if set, is told of a click on the chosen row, or on the link at any row's end.
	open func(index int)
}

// tapArea takes the clicks on a row, which Fyne's list reports only when they choose another.
type tapArea struct {
	widget.BaseWidget
	content fyne.CanvasObject
	tapped  func(onLink bool)
}

func (a *tapArea) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(a.content) }

func (a *tapArea) Tapped(e *fyne.PointEvent) {
	const linkWidth = 70
	a.tapped(e.Position.X > a.Size().Width-linkWidth)
}

// newRowList tells choose of the user's picks only.
func newRowList(height float32, count func() int, draw func(*widgets.Painter, int), choose func(int)) *rowList {
	r := &rowList{chosen: -1}
	indexes := map[fyne.CanvasObject]int{}
	create := func() fyne.CanvasObject {
		row := &tapArea{}
		row.ExtendBaseWidget(row)
		row.tapped = func(onLink bool) { r.tap(indexes[row], onLink) }
		row.content = widgets.NewDrawing(0, height, func(p *widgets.Painter) {
			if index, placed := indexes[row]; placed && index < count() {
				draw(p, index)
			}
		})
		return row
	}
	r.list = widget.NewList(count, create, func(index int, row fyne.CanvasObject) {
		indexes[row] = index
		row.Refresh()
	})
	r.list.HideSeparators = true
	r.list.OnSelected = func(index int) {
		if index != r.chosen {
			r.chosen = index
			choose(index)
		}
	}
	frame := widgets.NewDrawing(0, 0, func(p *widgets.Painter) { p.Card(p.Bounds) })
	r.object = container.NewStack(frame, widgets.Margin(3, 3, 3, r.list))
	return r
}

func (r *rowList) tap(index int, onLink bool) {
	opens := onLink || index == r.chosen
	if canvas := fyne.CurrentApp().Driver().CanvasForObject(r.list); canvas != nil {
		canvas.Focus(r.list) // as Fyne's own rows do, so that the keys go on from here
	}
	r.list.Select(index)
	if opens && r.open != nil {
		r.open(index)
	}
}

// reset shows new rows, with one of them chosen.
func (r *rowList) reset(chosen int) {
	r.chosen = chosen
	r.list.Refresh()
	if chosen < 0 {
		r.list.UnselectAll()
	} else {
		r.list.Select(chosen)
	}
}

func resultStyle(result string) widgets.Style {
	style := widgets.Style{Tone: widgets.Accent, Bold: true}
	switch inspect.Severity(result) {
	case inspect.Pass:
		style.Tone = widgets.Good
	case inspect.Warn:
		style.Tone = widgets.Warning
	case inspect.Fail:
		style.Tone = widgets.Fault
	}
	return style
}

func (l *logbookPage) drawPack(p *widgets.Painter, index int) {
	const margin = 8
	pack, area := l.listed[index], p.Bounds
	verdict := resultStyle(pack.LastVerdict)
	verdict.Align, verdict.Size = fyne.TextAlignTrailing, widgets.SmallText
	taken := p.Text(strings.ToUpper(pack.LastVerdict), area.W-margin, 13, verdict)
	p.Text(visit.OneLine(pack.Name), margin, 13, widgets.Style{Bold: true, Width: area.W - taken - 3*margin})
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
	p.Text(phrase.Count(pack.Visits, "visit")+", last "+visit.Day(pack.LastVisit), margin, 31, small)
	if pack.Key == l.connected {
		small.Tone, small.Align = widgets.Accent, fyne.TextAlignTrailing
		p.Text("connected", area.W-margin, 31, small)
	}
}

func (l *logbookPage) drawVisit(p *widgets.Painter, index int) {
	const textAt = 300
	row, y := l.shown.rows[index], p.Bounds.MidY()
	p.Text(visit.When(row.Time), 8, y, widgets.Style{})
	p.Text(strings.ToUpper(row.Result), 134, y, resultStyle(row.Result))
	p.Text(row.Technician, 190, y, widgets.Style{Width: 100})
	link := widgets.Style{Tone: widgets.Accent, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
	room := p.Bounds.W - textAt - 24 - p.Text("Open ›", p.Bounds.W-14, y, link)
	taken := 10 + p.Text(row.Text, textAt, y, widgets.Style{Width: max(room, 1)})
	if room-taken > 80 {
		p.Text(row.Gravest, textAt+taken, y, widgets.Style{Tone: widgets.Muted, Width: room - taken})
	}
}

func (l *logbookPage) drawHeading(p *widgets.Painter) {
	family, pack, y := l.shown.family, l.shown.history.Pack, p.Bounds.MidY()
	if family == nil {
		return
	}
	name := widgets.Style{Size: widgets.LargeText, Bold: true, Width: p.Bounds.W * 0.6}
	x := 14 + p.Text(visit.OneLine(pack.Name), 0, y, name)
	about := fmt.Sprintf("%s, %s", family.Title, family.Count(pack.Boards))
	p.Text(about, x, y+1, widgets.Style{Tone: widgets.Muted, Width: max(p.Bounds.W-x, 1)})
}
