package status

import (
	"packwright/app/events"
	"packwright/app/record"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

func newEventsPage(host Host) *shell.Page {
	var shown []events.Event
	total := 0
	tones := map[events.Kind]widgets.Tone{
		events.Raised: widgets.Fault, events.Cleared: widgets.Good,
		events.Lost: widgets.Warning, events.Regained: widgets.Good, events.Write: widgets.Accent,
	}
	count := func() int { return len(shown) }
	list := widgets.NewLines("Nothing has happened yet.", count, func(p *widgets.Painter, i int, area widgets.Rect) {
		event, y := shown[i], area.MidY()
		p.Text(event.Time.Format(time.DateTime), area.X, y, widgets.Style{Tone: widgets.Muted})
		p.Text(string(event.Kind), area.X+145, y, widgets.Style{Tone: tones[event.Kind], Bold: true})
		p.Text(shell.ShortPort(event.Source), area.X+220, y, widgets.Style{Width: 96})
		p.Text(event.Text, area.X+320, y, widgets.Style{Width: area.W - 320})
	})
	export := widgets.NewButton("Export…", func() {
		data := func() ([]byte, error) { return record.EventsCSV(host.Events(), host.Prefs().DecimalComma), nil }
		extras := []fyne.CanvasObject{host.DecimalCommaCheck()}
		host.SaveAs("Export the events", shell.FileName("events", ".csv"), extras, data, nil)
	})
	return &shell.Page{
		Title: "Events", Object: list, Tools: widgets.Row(widgets.Spring(), export),
		Offline: func() bool {
			news, _ := host.Events().Since(total)
			return total+len(news) > 0
		},
		Refresh: func(bool) {
			if news, _ := host.Events().Since(total); len(news) > 0 {
				shown, total = host.Events().Since(0)
				list.Refresh()
			}
		},
	}
}
