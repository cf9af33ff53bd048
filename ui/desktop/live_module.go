package desktop

import (
	"fmt"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

const sidePanelWidth = 270

// modulePage is Live Data for one board.
type modulePage struct {
	w     *Window
	chart widgets.BarChart
}

func newModulePage(w *Window) *page {
	m := &modulePage{w: w}
	main := widgets.NewDrawing(0, 0, m.draw)
	openStatus := func() { w.goTo(toStatus) }
	summaries := container.NewGridWithColumns(3)
	for _, summary := range []func(view) (string, string, widgets.Tone){stateSummary, alarmSummary, ioSummary} {
		summaries.Add(widgets.NewLink(0, 48, func(p *widgets.Painter) { drawSummary(p, w.view, summary) }, openStatus))
	}
	notes := widgets.NewNotice("", widgets.Warning)
	object := widgets.Frame(notes, main, summaries)
	return &page{title: "Board", object: object, refresh: func(bool) {
		if showNotes(notes, w.view) {
			object.Refresh()
		}
		main.Refresh()
		summaries.Refresh()
	}}
}

// showNotes shows the doubts that came with the active board's reading.
func showNotes(notes *widgets.Paragraph, v view) (changed bool) {
	var lines []string
	for _, note := range v.active.Reading.Notes {
		lines = append(lines, note.Text)
	}
	return notes.Set(sentences(strings.Join(lines, "\n")), widgets.Warning)
}

func (m *modulePage) draw(p *widgets.Painter) {
	v := m.w.view
	if v.Live == nil {
		return
	}
	chart, side := p.Bounds, p.Bounds
	chart.W -= sidePanelWidth + widgets.Gap
	side.X, side.W = chart.Right()+widgets.Gap, sidePanelWidth
	reading := v.active.Reading
	if !v.active.HasReading() {
		p.Card(p.Bounds)
		p.Text(v.activeName(), p.Bounds.MidX(), p.Bounds.MidY()-16, widgets.Style{Size: widgets.LargeText, Bold: true, Align: fyne.TextAlignCenter})
		p.Text(v.doubt(), p.Bounds.MidX(), p.Bounds.MidY()+12, widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignCenter, Width: p.Bounds.W - 40})
		return
	}
	p.Card(chart)
	inner := chart.Inset(12)
	x := inner.X + p.Text(v.activeName(), inner.X, inner.Y+10, widgets.Style{Size: widgets.LargeText, Bold: true}) + 14
	if doubt := v.doubt(); doubt != "" {
		p.Text(doubt, x, inner.Y+11, widgets.Style{Tone: widgets.Warning, Bold: true, Width: inner.Right() - x})
	} else if reading.Balancing != 0 {
		used := p.Text("balancing", inner.Right(), inner.Y+11, widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignTrailing})
		p.Fill(widgets.Rect{X: inner.Right() - used - 28, Y: inner.Y + 8, W: 22, H: 7}, p.Balancing)
	}
	inner.Y, inner.H = inner.Y+26, inner.H-22
	if len(reading.Cells) > 0 {
		m.chart.Draw(p, inner, reading, v.active.Stale)
	} else {
		drawCharge(p, inner, v)
	}
	drawFigures(p, side, figuresOf(v.Family, reading), v.active.Stale)
}

// figure is one line of a side panel.
type figure struct {
	name, text string
	absent     bool
	// apart sets it off from the line before.
	apart bool
}

func figuresOf(family *protocol.Family, r protocol.Reading) []figure {
	var figures []figure
	add := func(wanted func(protocol.Role) bool) {
		first := true
		for _, value := range family.Values {
			if _, present := r.Values[value.Key]; wanted(value.Role) {
				figures, first = append(figures, figure{value.Label, valueText(value, r), !present, first}), false
			}
		}
	}
	lowest, highest, hasCells := r.Extremes()
	if !hasCells { // the chart's place has the main figures
		add(protocol.Role.IsTemperature)
		add(func(role protocol.Role) bool { return role == protocol.RoleRemaining || role == protocol.RoleOther })
		return figures
	}
	add(func(role protocol.Role) bool {
		return role == protocol.RoleVoltage || role == protocol.RoleCurrent || role == protocol.RoleCharge
	})
	figures = append(figures,
		figure{name: fmt.Sprintf("Lowest, cell %d", lowest+1), text: r.Cells[lowest].String(), apart: true},
		figure{name: fmt.Sprintf("Highest, cell %d", highest+1), text: r.Cells[highest].String()},
		figure{name: "Spread", text: fmt.Sprintf("%d mV", r.Cells[highest]-r.Cells[lowest])})
	add(protocol.Role.IsTemperature)
	add(func(role protocol.Role) bool { return role == protocol.RoleBalancing })
	return figures
}

func drawFigures(p *widgets.Painter, area widgets.Rect, figures []figure, stale bool) {
	p.Card(area)
	inner := area.Inset(14)
	pitch := min((area.H-12)/float32(max(len(figures), 1)), 46)
	for i, f := range figures {
		top := area.Y + 6 + float32(i)*pitch
		if f.apart && i > 0 {
			p.Fill(widgets.Rect{X: inner.X, Y: top, W: inner.W, H: 1}, p.Grid)
		}
		style := widgets.Style{Size: either(pitch < 26, widgets.NormalText, widgets.LargeText), Bold: true, Align: fyne.TextAlignTrailing}
		if f.absent {
			style.Size, style.Bold = widgets.NormalText, false
		}
		if f.absent || stale {
			style.Tone = widgets.Muted
		}
		used := p.Text(f.text, inner.Right(), top+pitch/2, style)
		p.Text(f.name, inner.X, top+pitch/2, widgets.Style{Tone: widgets.Muted, Width: inner.W - used - 4})
	}
}
