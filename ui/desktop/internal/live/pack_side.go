package live

import (
	"fmt"
	"packwright/app/history"
	"packwright/app/monitor"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

func (k *packPage) drawSide(h heat, area widgets.Rect, s monitor.Snapshot) {
	p := h.Painter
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
	line("Median", h.scale.Median.String())
	line("Spread", fmt.Sprintf("%d mV", highest.Voltage-lowest.Voltage))
	line("Highest, "+where(highest), highest.Voltage.String())
	line("Lowest, "+where(lowest), lowest.Voltage.String())
	y = h.drawLegend(widgets.Rect{X: inner.X, Y: y, W: inner.W})

	const heldHeight = 16 + 3*21 + 12
	if y+heldHeight > area.Bottom() { // a small screen
		return
	}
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
