package status

import (
	"packwright/app/events"
	"packwright/app/record"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

// eventsPage lists what has happened, oldest first.
type eventsPage struct {
	host  Host
	list  *widgets.Lines
	shown []events.Event
	// total counts the events ever shown, since the oldest are dropped.
	total int
	// sourceWidth fits the longest source, which may be a gateway's address.
	sourceWidth float32
}

func newEventsPage(host Host) *shell.Page {
	e := &eventsPage{host: host}
	e.list = widgets.NewLines("Nothing has happened yet.", func() int { return len(e.shown) }, e.drawRow)
	e.list.OnOpen(e.open)
	hint := shell.Muted("A click on an event opens its board.")
	return &shell.Page{
		Title:   "Events",
		Object:  e.list,
		Tools:   widgets.Row(widgets.Grow(hint), widgets.NewButton("Export…", e.export)),
		Refresh: e.refresh,
		Offline: func() bool { return e.total > 0 || e.hasNews() },
	}
}

func (e *eventsPage) hasNews() bool {
	news, _ := e.host.Events().Since(e.total)
	return len(news) > 0
}

func (e *eventsPage) refresh(bool) {
	if e.hasNews() {
		e.shown, e.total = e.host.Events().Since(0)
		e.sourceWidth = widestSource(e.shown)
		e.list.Refresh()
	}
}

func widestSource(shown []events.Event) float32 {
	const least, most = 84, 220
	width, measured := float32(least), map[string]bool{}
	for _, event := range shown {
		if !measured[event.Source] {
			measured[event.Source] = true
			width = max(width, widgets.Style{}.Measure(shell.ShortPort(event.Source)))
		}
	}
	return min(width, most)
}

func (e *eventsPage) drawRow(p *widgets.Painter, index int, area widgets.Rect) {
	event, y := e.shown[index], area.MidY()
	p.Text(event.Time.Format(time.DateTime), area.X, y, widgets.Style{Tone: widgets.Muted})
	p.Text(string(event.Kind), area.X+145, y, widgets.Style{Tone: eventTone(event.Kind), Bold: true})
	p.Text(shell.ShortPort(event.Source), area.X+220, y, widgets.Style{Width: e.sourceWidth})
	indent := 220 + e.sourceWidth + 16
	p.Text(event.Text, area.X+indent, y, widgets.Style{Width: area.W - indent})
}

func eventTone(kind events.Kind) widgets.Tone {
	switch kind {
	case events.Raised:
		return widgets.Fault
	case events.Cleared, events.Regained:
		return widgets.Good
	case events.Lost:
		return widgets.Warning
	case events.Write:
		return widgets.Accent
	default:
		return widgets.Plain
	}
}

func (e *eventsPage) open(index int) {
	event, live := e.shown[index], e.host.View().Live
	switch {
	case !event.OnBoard:
		e.host.Tell(widgets.Muted, "That event is about the port, not about a board.")
	case live == nil || event.Time.Before(live.Since):
		e.host.Tell(widgets.Muted, "That event is from an earlier connection, which may have been to another pack.")
	default:
		showCell(e.host, event.ID, event.Cell)
	}
}

func (e *eventsPage) export() {
	data := func() ([]byte, error) { return record.EventsCSV(e.host.Events(), e.host.Prefs().DecimalComma), nil }
	extras := []fyne.CanvasObject{e.host.DecimalCommaCheck()}
	e.host.SaveAs("", "Export the events", shell.FileName("events", ".csv"), extras, data, nil)
}
