package live

import (
	"errors"
	"fmt"
	"maps"
	"packwright/internal/app/alarm"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

const (
	sidePanelWidth = 270
	// noiseEvery is how often last digits that only flicker are drawn again.
	noiseEvery = 500 * time.Millisecond
)

// boardPage is Live Data for one board.
type boardPage struct {
	host  Host
	chart widgets.BarChart
	beat  shell.Beat
	// drawn is the reading that is on the screen.
	drawn protocol.Reading
}

func newBoardPage(host Host) *shell.Page {
	b := &boardPage{host: host}
	main := widgets.NewDrawing(0, 0, b.draw)
	openStatus := func() { host.GoTo(shell.ToStatus) }
	summaries := container.NewGridWithColumns(3)
	for _, summary := range []func(shell.View) (string, string, widgets.Tone){stateSummary, alarmSummary, ioSummary} {
		draw := func(p *widgets.Painter) { drawSummary(p, host.View(), summary) }
		summaries.Add(widgets.NewLink(0, 48, draw, openStatus))
	}
	notes := widgets.NewNotice("", widgets.Warning)
	object := widgets.Frame(notes, main, summaries)
	return &shell.Page{Title: "Board", Object: object, Refresh: func(entered bool) {
		host.ReadSettings(cached.Known)
		if shell.ShowNotes(notes, host.View()) {
			object.Refresh()
		}
		if b.due(host.View()) || entered {
			main.Refresh()
			summaries.Refresh()
		}
	}}
}

// due lets a reading wait for the next beat if it differs from the one on the
// screen by no more than noise. A real change is drawn at once.
func (b *boardPage) due(v shell.View) bool {
	onBeat := b.beat.Due(v, noiseEvery)
	return onBeat || v.Current.Stale || v.Family.Period >= noiseEvery || !withinNoise(b.drawn, v.Current.Reading)
}

func withinNoise(a, b protocol.Reading) bool {
	const noise = 2
	near := func(x, y protocol.Millivolts) bool { return max(x-y, y-x) <= noise }
	return a.ID == b.ID && a.State == b.State && a.Balancing == b.Balancing &&
		maps.Equal(a.Flags, b.Flags) && slices.EqualFunc(a.Cells, b.Cells, near)
}

func (b *boardPage) draw(p *widgets.Painter) {
	v := b.host.View()
	if v.Live == nil {
		return
	}
	chart, side := p.Bounds, p.Bounds
	chart.W -= sidePanelWidth + widgets.Gap
	side.X, side.W = chart.Right()+widgets.Gap, sidePanelWidth
	reading := v.Current.Reading
	b.drawn = reading
	if v.Current.Unreadable() {
		drawUnreadable(p, v)
		return
	}
	if !v.Current.HasReading() {
		p.Card(p.Bounds)
		x, y := p.Bounds.MidX(), p.Bounds.MidY()
		name := widgets.Style{Size: widgets.LargeText, Bold: true, Align: fyne.TextAlignCenter}
		doubt := widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignCenter, Width: p.Bounds.W - 40}
		p.Text(v.CurrentName(), x, y-16, name)
		p.Text(v.Doubt(), x, y+12, doubt)
		return
	}
	p.Card(chart)
	inner, trips := chart.Inset(12), v.Levels(v.Current.ID)
	x := inner.X + p.Text(v.CurrentName(), inner.X, inner.Y+10, widgets.Style{Size: widgets.LargeText, Bold: true}) + 14
	if doubt := v.Doubt(); doubt != "" {
		p.Text(doubt, x, inner.Y+11, widgets.Style{Tone: widgets.Warning, Bold: true, Width: inner.Right() - x})
	} else {
		p.Text(tripsAt(trips), x, inner.Y+11, widgets.Style{Tone: widgets.Muted, Width: inner.Right() - x - 100})
	}
	if reading.Balancing != 0 && !v.Current.Stale {
		style := widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignTrailing}
		used := p.Text("balancing", inner.Right(), inner.Y+11, style)
		p.Fill(widgets.Rect{X: inner.Right() - used - 28, Y: inner.Y + 8, W: 22, H: 7}, p.Balancing)
	}
	inner.Y, inner.H = inner.Y+26, inner.H-22
	if len(reading.Cells) > 0 {
		b.chart.DrawMarked(p, inner, reading, v.Current.Stale, chartMarks(v))
	} else {
		drawCharge(p, inner, v)
	}
	drawFigures(p, side, figuresOf(v.Family, reading, alarm.Sensors(v.Family, reading, trips)), v.Current.Stale)
}

// drawUnreadable takes the whole page, since none of the board's values can be shown.
func drawUnreadable(p *widgets.Painter, v shell.View) {
	p.Outline(p.Bounds, 2, p.Ink(widgets.Fault))
	x, y := p.Bounds.MidX(), p.Bounds.MidY()-48
	style := widgets.Style{Align: fyne.TextAlignCenter, Width: p.Bounds.W - 40}
	title := style
	title.Size, title.Bold, title.Tone = widgets.LargeText, true, widgets.Fault
	p.Text(v.CurrentName()+" is unreadable", x, y, title)
	p.Text("It answers, but "+evidence(v.Current.Problem)+".", x, y+32, style)
	p.Text("Either its sense wires are faulty, or it uses another register map.", x, y+56, style)
	if implausible, ok := errors.AsType[*protocol.ImplausibleError](v.Current.Problem); ok && implausible.Advice != "" {
		p.Text(implausible.Advice+".", x, y+80, style)
	}
}

// evidence is the clause that says what is impossible about an unreadable board.
func evidence(problem error) string {
	if implausible, ok := errors.AsType[*protocol.ImplausibleError](problem); ok {
		return implausible.Evidence
	}
	return problem.Error()
}

// figure is one line of a side panel.
type figure struct {
	name, text string
	absent     bool
	// apart sets it off from the line before.
	apart bool
	// trip is "OVER" or "UNDER" for a value that is past its trip level.
	trip string
}

func figuresOf(family *protocol.Family, r protocol.Reading, tripping map[protocol.Key]bool) []figure {
	var figures []figure
	add := func(wanted func(protocol.Role) bool) {
		first := true
		for _, value := range family.ValuesIn(r) {
			if wanted(value.Role) {
				_, present := r.Values[value.Key]
				figures = append(figures, figure{
					name: value.Label, text: shell.ValueText(value, r), absent: !present, apart: first,
					trip: shell.TripWord(tripping, value.Key),
				})
				first = false
			}
		}
	}
	lowest, highest, hasCells := r.Extremes()
	if !hasCells { // the chart's place has the main figures
		add(protocol.Role.IsTemperature)
		add(among(protocol.RoleHealth, protocol.RoleRemaining, protocol.RoleCapacity,
			protocol.RoleDesignCapacity, protocol.RoleOther))
		return figures
	}
	add(among(protocol.RoleVoltage, protocol.RoleCurrent, protocol.RoleCharge))
	figures = append(figures,
		figure{name: fmt.Sprintf("Lowest, cell %d", lowest+1), text: r.Cells[lowest].String(), apart: true},
		figure{name: fmt.Sprintf("Highest, cell %d", highest+1), text: r.Cells[highest].String()},
		figure{name: "Spread", text: fmt.Sprintf("%d mV", r.Cells[highest]-r.Cells[lowest])})
	add(protocol.Role.IsTemperature)
	add(among(protocol.RoleBalancing))
	return figures
}

func among(roles ...protocol.Role) func(protocol.Role) bool {
	return func(role protocol.Role) bool { return slices.Contains(roles, role) }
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
		style := widgets.Style{Size: widgets.LargeText, Bold: true, Align: fyne.TextAlignTrailing}
		if pitch < 26 {
			style.Size = widgets.NormalText
		}
		if f.absent {
			style.Size, style.Bold = widgets.NormalText, false
		}
		if f.absent || stale {
			style.Tone = widgets.Muted
		}
		tripped := f.trip != "" && !stale
		if tripped {
			style.Tone = widgets.Fault
		}
		used := p.Text(f.text, inner.Right(), top+pitch/2, style)
		if tripped {
			const badgeWidth = 56
			widgets.DrawTripBadge(p, f.trip, inner.Right()-used-badgeWidth/2, top+pitch/2, widgets.SmallText)
			used += badgeWidth
		}
		p.Text(f.name, inner.X, top+pitch/2, widgets.Style{Tone: widgets.Muted, Width: inner.W - used - 4})
	}
}
