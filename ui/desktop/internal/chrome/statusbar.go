package chrome

import (
	"fmt"
	"packwright/protocol/bus"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// lampHold keeps a light on between the frames of a busy line. Blinking would repaint the window.
const lampHold = 700 * time.Millisecond

// stateWidth is the least room for the connection. It takes more for a long name, where the window has it to spare.
const stateWidth = 330

// StatusBar is the bottom line: the connection, the last result or the job in progress, the version and the clock.
type StatusBar struct {
	Object   *fyne.Container
	host     Host
	state    *widgets.Control
	cancel   *widgets.Button
	clock    *widgets.Drawing
	drawings []fyne.Widget

	traffic         bus.Activity
	sentAt, heardAt time.Time
	// told holds the advice that has been given, so that none is repeated.
	told          map[string]bool
	toldOfLatency bool
	rate          float64
	beat          shell.Beat
}

// NewStatusBar returns the status bar.
func NewStatusBar(host Host) *StatusBar {
	const height = 30
	s := &StatusBar{host: host, told: map[string]bool{}}
	small := widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignCenter}
	s.state = widgets.NewLink(stateWidth, height, s.drawState, func() { host.GoTo(shell.ToDiagnostics) })
	lamps := widgets.NewDrawing(148, height, s.drawLamps)
	result := widgets.NewLink(0, height, s.drawResult, s.showResult)
	version := widgets.NewLink(small.Measure("v"+host.Version())+8, height, func(p *widgets.Painter) {
		style := widgets.Style{Tone: widgets.Accent, Align: fyne.TextAlignCenter}
		p.Text("v"+host.Version(), p.Bounds.MidX(), p.Bounds.MidY(), style)
	}, func() { host.GoTo(shell.ToControls) })
	s.clock = widgets.NewDrawing(112, height, func(p *widgets.Painter) {
		// No seconds: each tick would repaint an idle window.
		p.Text(time.Now().Format("2006-01-02 15:04"), p.Bounds.MidX(), p.Bounds.MidY(), small)
	})
	s.cancel = widgets.NewButton("Cancel", host.CancelJob)
	s.cancel.Hide()
	s.drawings = []fyne.Widget{s.state, lamps, result, s.clock}
	s.Object = widgets.Row(s.state, lamps, widgets.Grow(result), s.cancel, version, s.clock)
	return s
}

// showResult shows a result that may have been cut short.
func (s *StatusBar) showResult() {
	if text, tone := s.host.LastResult(); text != "" && s.host.Job() == nil {
		s.host.Ask("Last result", []fyne.CanvasObject{widgets.NewNotice(text, tone)})
	}
}

// Refresh shows the newest view.
func (s *StatusBar) Refresh() {
	if v := s.host.View(); s.beat.Due(v, time.Second) {
		s.rate = v.SlowestRate()
	}
	if v := s.host.View(); v.Live != nil {
		s.noteTraffic(v.Live.Conn.Log.Activity())
		s.advise(v)
	}
	// In a narrow window a job's progress needs the clock's room.
	working, narrow := s.host.Job() != nil, s.Object.Size().Width < 1200
	cancelChanged := widgets.SetVisible(working, s.cancel)
	clockChanged := widgets.SetVisible(!working || !narrow, s.clock)
	stateResized := s.fitState()
	if cancelChanged || clockChanged || stateResized {
		s.Object.Refresh()
	}
	for _, drawing := range s.drawings {
		drawing.Refresh()
	}
}

func (s *StatusBar) noteTraffic(traffic bus.Activity) {
	if traffic.Sent != s.traffic.Sent {
		s.sentAt = time.Now()
	}
	if traffic.Received != s.traffic.Received {
		s.heardAt = time.Now()
	}
	s.traffic = traffic
}

// advise gives one piece of advice at a time, and leaves the last result time to be read.
func (s *StatusBar) advise(v shell.View) {
	tell := func(tone widgets.Tone, text string) {
		if text != "" && !s.told[text] && !s.host.ResultIsNew() {
			s.told[text] = true
			s.host.Tell(tone, text)
		}
	}
	if v.LoneBoardNote() != "" { // it is too long for the bar
		tell(widgets.Muted, "One "+v.Family.Noun+" answers. If there are more, see Live Data, Whole pack.")
	}
	if len(v.Rivals()) == 0 { // otherwise the header has them
		tell(widgets.Warning, strings.Join(v.Elsewhere.Notes(), " "))
	}
	// Its figure changes from one call to the next.
	if advice := v.Live.Conn.LatencyAdvice(); advice != "" && !s.toldOfLatency && !s.host.ResultIsNew() {
		s.toldOfLatency = true
		s.host.Tell(widgets.Warning, advice)
	}
}

func (s *StatusBar) fitState() (resized bool) {
	const lampAndGaps, forTheRest = 30, 760
	state, detail, _ := connectionState(s.host.View())
	needed := lampAndGaps + widgets.Style{Bold: true}.Measure(state) + widgets.Style{}.Measure(detail)
	width := max(stateWidth, min(needed, s.Object.Size().Width-forTheRest))
	resized = width != s.state.Least.Width
	s.state.Least.Width = width
	return resized
}

func connectionState(v shell.View) (state, detail string, tone widgets.Tone) {
	state, detail, tone = "Not connected", "", widgets.Muted
	if v.Live != nil {
		state, tone = "Connected", widgets.Good
		detail = fmt.Sprintf("%s, %s, %s", shell.ShortPort(v.Port), v.Family.Title, v.Family.Count(len(v.Boards)))
	}
	switch {
	case v.Lost:
		state, detail, tone = "Port lost", "waiting for "+shell.ShortPort(v.Port), widgets.Fault
	case v.Paused:
		state, tone = "Paused", widgets.Warning
	case v.Silent():
		state, tone = "No answer", widgets.Fault
	case v.Live == nil && v.Active:
		state, tone = "Searching", widgets.Accent
	}
	return state, detail, tone
}

func (s *StatusBar) drawState(p *widgets.Painter) {
	v, y := s.host.View(), p.Bounds.MidY()
	state, detail, tone := connectionState(v)
	p.Lamp(9, y, tone, v.Active)
	x := 26 + p.Text(state, 20, y, widgets.Style{Tone: tone, Bold: true})
	p.Text(detail, x, y, widgets.Style{Width: p.Bounds.W - x})
}

func (s *StatusBar) drawLamps(p *widgets.Painter) {
	y, style := p.Bounds.MidY(), widgets.Style{Tone: widgets.Muted}
	p.Text("TX", 0, y, style)
	p.Lamp(25, y, widgets.Good, time.Since(s.sentAt) < lampHold || s.host.View().Trying != "")
	p.Text("RX", 40, y, style)
	p.Lamp(66, y, widgets.Good, time.Since(s.heardAt) < lampHold)
	if s.rate > 0 {
		style.Align = fyne.TextAlignTrailing
		p.Text(fmt.Sprintf("%.1f Hz", s.rate), 132, y, style)
	}
	p.Fill(widgets.Rect{X: p.Bounds.W - 1, Y: 6, W: 1, H: p.Bounds.H - 12}, p.Grid)
}

// drawResult shows a job first, then a new result, then work in the background, and otherwise the last result.
func (s *StatusBar) drawResult(p *widgets.Painter) {
	if job := s.host.Job(); job != nil {
		drawActivity(p, jobActivity(job))
		return
	}
	if background, ok := backgroundActivity(s.host.View()); ok && !s.host.ResultIsNew() {
		drawActivity(p, background)
		return
	}
	text, tone := s.host.LastResult()
	p.Text(strings.ReplaceAll(text, "\n", " "), 4, p.Bounds.MidY(), widgets.Style{Tone: tone, Width: p.Bounds.W - 8})
}

func drawActivity(p *widgets.Painter, a activity) {
	y := p.Bounds.MidY()
	bar := widgets.Rect{X: 4, Y: y - 4, W: 80, H: 8}
	p.Fill(bar, p.Grid)
	from, to := a.span(time.Now())
	bar.X, bar.W = bar.X+bar.W*from, bar.W*(to-from)
	p.Fill(bar, p.Bar)
	p.Text(a.text, 92, y, widgets.Style{Width: p.Bounds.W - 92})
}
