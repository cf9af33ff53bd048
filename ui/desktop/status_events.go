package desktop

import (
	"packwright/app/events"
	"packwright/app/record"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

func newEventsPage(w *Window) *page {
	var shown []events.Event
	total := 0
	tones := map[events.Kind]widgets.Tone{
		events.Raised: widgets.Fault, events.Cleared: widgets.Good, events.Lost: widgets.Warning, events.Regained: widgets.Good, events.Write: widgets.Accent,
	}
	list := widgets.NewLines("Nothing has happened yet.", func() int { return len(shown) }, func(p *widgets.Painter, i int, area widgets.Rect) {
		event, y := shown[i], area.MidY()
		p.Text(event.Time.Format(time.DateTime), area.X, y, widgets.Style{Tone: widgets.Muted})
		p.Text(string(event.Kind), area.X+145, y, widgets.Style{Tone: tones[event.Kind], Bold: true})
		p.Text(shortPort(event.Source), area.X+220, y, widgets.Style{Width: 96})
		p.Text(event.Text, area.X+320, y, widgets.Style{Width: area.W - 320})
	})
	export := widgets.NewButton("Export…", func() {
		w.saveAs("Export the events", fileName("events", ".csv"), []fyne.CanvasObject{w.decimalCommaCheck()},
			func() ([]byte, error) { return record.EventsCSV(w.events, w.prefs.DecimalComma), nil }, nil)
	})
	return &page{
		title: "Events", object: list, tools: widgets.Row(widgets.Spring(), export), offline: func() bool { return w.logged > 0 },
		refresh: func(bool) {
			if news, _ := w.events.Since(total); len(news) > 0 {
				shown, total = w.events.Since(0)
				list.Refresh()
			}
		},
	}
}
