package desktop

import (
	"fmt"
	"packwright/protocol/bus"
	"packwright/ui/desktop/widgets"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// lampHold keeps a light on between the frames of a busy line. Blinking would repaint the window.
const lampHold = 700 * time.Millisecond

// statusBar is the bottom line: the connection, the last result or the job in progress, the version and the clock.
type statusBar struct {
	w        *Window
	object   *fyne.Container
	cancel   *widgets.Button
	drawings []fyne.Widget

	result          string
	tone            widgets.Tone
	activity        bus.Activity
	sentAt, heardAt time.Time
	advised         bool
}

func newStatusBar(w *Window) *statusBar {
	const height = 30
	s := &statusBar{w: w}
	small := widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignCenter}
	state := widgets.NewLink(330, height, s.drawState, func() { w.goTo(toDiagnostics) })
	lamps := widgets.NewDrawing(148, height, s.drawLamps)
	result := widgets.NewLink(0, height, s.drawResult, s.showResult)
	version := widgets.NewLink(small.Measure("v"+w.config.Version)+8, height, func(p *widgets.Painter) {
		p.Text("v"+w.config.Version, p.Bounds.MidX(), p.Bounds.MidY(), widgets.Style{Tone: widgets.Accent, Align: fyne.TextAlignCenter})
	}, func() { w.goTo(toControls) })
	clock := widgets.NewDrawing(112, height, func(p *widgets.Painter) {
		// No seconds: each tick would repaint an idle window.
		p.Text(time.Now().Format("2006-01-02 15:04"), p.Bounds.MidX(), p.Bounds.MidY(), small)
	})
	s.cancel = widgets.NewButton("Cancel", func() {
		if w.job != nil {
			w.job.cancel()
		}
	})
	s.cancel.Hide()
	s.drawings = []fyne.Widget{state, lamps, result, clock}
	s.object = widgets.Row(state, lamps, widgets.Grow(result), s.cancel, version, clock)
	return s
}

// tell puts a result in the status bar, and in the log.
func (w *Window) tell(tone widgets.Tone, text string) {
	w.status.result, w.status.tone = sentences(text), tone
	w.config.Log.Print(text)
}

// showResult shows a result that may have been cut short.
func (s *statusBar) showResult() {
	if s.result != "" && s.w.job == nil {
		s.w.ask("Last result", []fyne.CanvasObject{widgets.NewNotice(s.result, s.tone)})
	}
}

func (s *statusBar) refresh() {
	if live := s.w.view.Live; live != nil {
		now, activity := time.Now(), live.Conn.Log.Activity()
		if activity.Sent != s.activity.Sent {
			s.sentAt = now
		}
		if activity.Received != s.activity.Received {
			s.heardAt = now
		}
		s.activity = activity
		if advice := live.Conn.LatencyAdvice(); advice != "" && !s.advised {
			s.advised = true
			s.w.tell(widgets.Warning, advice)
		}
	}
	if widgets.SetVisible(s.w.job != nil, s.cancel) {
		s.object.Refresh()
	}
	for _, drawing := range s.drawings {
		drawing.Refresh()
	}
}

func (s *statusBar) drawState(p *widgets.Painter) {
	v := s.w.view
	state, detail, tone := "Not connected", "", widgets.Muted
	if v.Live != nil {
		state, tone = "Connected", widgets.Good
		detail = fmt.Sprintf("%s, %s, %s", shortPort(v.Port), v.Family.Title, v.Family.Count(len(v.Boards)))
	}
	switch {
	case v.Lost:
		state, detail, tone = "Port lost", "waiting for "+shortPort(v.Port), widgets.Fault
	case v.Paused:
		state, tone = "Paused", widgets.Warning
	case v.Live == nil && v.Active:
		state, tone = "Searching", widgets.Accent
	}
	y := p.Bounds.MidY()
	p.Lamp(9, y, tone, v.Active)
	x := 26 + p.Text(state, 20, y, widgets.Style{Tone: tone, Bold: true})
	p.Text(detail, x, y, widgets.Style{Width: p.Bounds.W - x})
}

func shortPort(name string) string { return name[strings.LastIndexAny(name, `/\`)+1:] }

func (s *statusBar) drawLamps(p *widgets.Painter) {
	y, style := p.Bounds.MidY(), widgets.Style{Tone: widgets.Muted}
	p.Text("TX", 0, y, style)
	p.Lamp(25, y, widgets.Good, time.Since(s.sentAt) < lampHold || s.w.view.Trying != "")
	p.Text("RX", 40, y, style)
	p.Lamp(66, y, widgets.Good, time.Since(s.heardAt) < lampHold)
	if rate := s.w.view.SlowestRate(); rate > 0 {
		style.Align = fyne.TextAlignTrailing
		p.Text(fmt.Sprintf("%.1f Hz", rate), 132, y, style)
	}
	p.Fill(widgets.Rect{X: p.Bounds.W - 1, Y: 6, W: 1, H: p.Bounds.H - 12}, p.Grid)
}

func (s *statusBar) drawResult(p *widgets.Painter) {
	v, y := s.w.view, p.Bounds.MidY()
	progress := func(text string, share float32) {
		bar := widgets.Rect{X: 4, Y: y - 4, W: 80, H: 8}
		p.Fill(bar, p.Grid)
		bar.W *= share
		p.Fill(bar, p.Bar)
		p.Text(text, 92, y, widgets.Style{Width: p.Bounds.W - 92})
	}
	switch job := s.w.job; {
	case job != nil:
		progress(job.title+"…", float32(job.permille.Load())/1000)
	case v.Addresses > 0:
		progress(fmt.Sprintf("Looking for more %s…", v.Family.Nouns()), float32(v.Searched)/float32(v.Addresses))
	default:
		p.Text(strings.ReplaceAll(s.result, "\n", " "), 4, y, widgets.Style{Tone: s.tone, Width: p.Bounds.W - 8})
	}
}
