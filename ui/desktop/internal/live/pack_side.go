package live

import (
	"fmt"
	"packwright/app/heatmap"
	"packwright/app/history"
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

func (k *packPage) drawSide(p *widgets.Painter, area widgets.Rect, s monitor.Snapshot, scale heatmap.Scale) {
	p.Card(area)
	inner := area.Inset(12)
	y := inner.Y + 8
	line := func(name, text string) {
		used := p.Text(text, inner.Right(), y, widgets.Style{Bold: true, Align: fyne.TextAlignTrailing})
		p.Text(name, inner.X, y, widgets.Style{Tone: widgets.Muted, Width: inner.W - used - 4})
		y += 21
	}
	lowest, highest, ok := s.Extremes()
	if !ok {
		line("No fresh readings", "")
		return
	}
	where := func(c monitor.Cell) string { return fmt.Sprintf("ID %d cell %d", c.ID, c.Number) }
	if sum, whole := k.host.View().StackVoltage(); sum > 0 {
		name := "Pack"
		if !whole {
			name = "Pack, at least"
		}
		line(name, sum.String())
	}
	line("Median", scale.Median.String())
	line("Spread", fmt.Sprintf("%d mV", highest.Voltage-lowest.Voltage))
	line("Highest, "+where(highest), highest.Voltage.String())
	line("Lowest, "+where(lowest), lowest.Voltage.String())
	y = drawLegend(p, widgets.Rect{X: inner.X, Y: y, W: inner.W}, scale)

	past := k.host.View().Live.History
	cell, held := k.cellOfInterest(past)
	p.Fill(widgets.Rect{X: inner.X, Y: y, W: inner.W, H: 1}, p.Grid)
	y += 16
	line("Held since", past.HeldSince().Format(time.TimeOnly))
	if k.hover != nil {
		line("Cell", where(cell))
	} else {
		line("Widest swing", where(cell))
	}
	line("Its lowest", held.Lowest.String())
	line("Its highest", held.Highest.String())
}

// cellOfInterest is the cell under the mouse, or else the one that has moved most.
func (k *packPage) cellOfInterest(past *history.History) (cell monitor.Cell, held history.Held) {
	if k.hover != nil {
		if id, index, ok := k.cellAt(*k.hover); ok && index < len(past.Held(id)) {
			return monitor.Cell{ID: id, Number: index + 1}, past.Held(id)[index]
		}
		k.hover = nil
	}
	for _, id := range k.rows {
		for i, h := range past.Held(id) {
			if cell.Number == 0 || h.Highest-h.Lowest > held.Highest-held.Lowest {
				cell, held = monitor.Cell{ID: id, Number: i + 1}, h
			}
		}
	}
	return cell, held
}

// drawLegend returns the height at which it ends.
func drawLegend(p *widgets.Painter, area widgets.Rect, scale heatmap.Scale) float32 {
	const steps = 11
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
	for i := range steps {
		mv := scale.Median + scale.Reach*protocol.Millivolts(i-steps/2)/(steps/2)
		step := widgets.Rect{X: area.X + area.W*float32(i)/steps, Y: area.Y, W: area.W/steps + 0.5, H: 14}
		p.Fill(step, scale.Color(mv))
	}
	for i, text := range []string{fmt.Sprintf("-%d mV", scale.Reach), "median", fmt.Sprintf("+%d mV", scale.Reach)} {
		style := small
		style.Align = []fyne.TextAlign{fyne.TextAlignLeading, fyne.TextAlignCenter, fyne.TextAlignTrailing}[i]
		p.Text(text, area.X+area.W*float32(i)/2, area.Y+24, style)
	}
	for i, name := range []string{"highest", "lowest", "balancing"} {
		swatch := widgets.Rect{X: area.X + area.W*(float32(i)+0.5)/3 - 22, Y: area.Y + 38, W: 44, H: 22}
		p.Box(swatch, widgets.Shape{Fill: scale.Color(scale.Median), Stroke: p.Grid})
		if i < 2 {
			drawExtremeMark(p, swatch.Inset(2), i == 0)
		} else {
			drawBalancingMark(p, swatch)
		}
		small.Align = fyne.TextAlignCenter
		p.Text(name, swatch.MidX(), swatch.Bottom()+10, small)
	}
	return area.Y + 86
}
