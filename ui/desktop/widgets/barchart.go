package widgets

import (
	"fmt"
	"packwright/protocol"
	"slices"

	"fyne.io/fyne/v2"
)

const (
	// scaleReach is how far from the median a cell may be and still stretch the
	// axis. Beyond it a cell is drawn off scale, so that 10 mV stays visible.
	scaleReach = 160
	leastSpan  = 40
)

// BarChart draws one board's cells.
type BarChart struct {
	low, high int64 // the axis, in mV
}

// fit moves the axis only when it must, so that the bars do not jump.
func (c *BarChart) fit(cells []protocol.Millivolts) {
	const margin = 8
	sorted := slices.Sorted(slices.Values(cells))
	median := sorted[len(sorted)/2]
	near := slices.DeleteFunc(sorted, func(mv protocol.Millivolts) bool { return mv < median-scaleReach || mv > median+scaleReach })
	lowest, highest := int64(near[0]), int64(near[len(near)-1])
	span := max(highest-lowest+2*margin, leastSpan)
	if c.low+margin/2 <= lowest && highest <= c.high && c.high-c.low <= 2*span {
		return
	}
	step := TickStep(span, 8)
	c.high = -floorTo(-highest-margin/2, step)
	c.low = min(floorTo(lowest-margin-span/8, step), c.high-leastSpan)
}

// Draw paints the bars, each with its value, into an area.
func (c *BarChart) Draw(p *Painter, area Rect, r protocol.Reading, stale bool) {
	c.fit(r.Cells)
	const axisWidth, headroom, footer = 54, 34, 36
	plot := Rect{area.X + axisWidth, area.Y + headroom, area.W - axisWidth, area.H - headroom - footer}
	y := func(mv int64) float32 { return plot.Bottom() - plot.H*float32(mv-c.low)/float32(c.high-c.low) }
	step := TickStep(c.high-c.low, int(plot.H/40))
	for mv := -floorTo(-c.low, step); mv <= c.high; mv += step {
		p.Fill(Rect{plot.X, y(mv), plot.W, 1}, p.Grid)
		p.Text(protocol.Millivolts(mv).String(), plot.X-6, y(mv), Style{Tone: Muted, Size: SmallText, Align: fyne.TextAlignTrailing})
	}
	lowest, highest, _ := r.Extremes()
	slot := plot.W / float32(len(r.Cells))
	width := min(slot*0.6, 56)
	value := Style{Size: min(NormalText, float32(int(slot/3))), Align: fyne.TextAlignCenter}
	small := Style{Tone: Muted, Size: SmallText, Align: fyne.TextAlignCenter}
	for i, mv := range r.Cells {
		x := plot.X + slot*(float32(i)+0.5)
		top := min(y(min(max(int64(mv), c.low), c.high)), plot.Bottom()-3)
		fill, style := p.Bar, value
		if stale {
			fill, style.Tone = p.StaleBar, Muted
		}
		p.Fill(Rect{x - width/2, top, width, plot.Bottom() - top}, fill)
		if r.Balancing.Has(i) && !stale {
			top -= 8
			p.Fill(Rect{x - width/2, top, width, 7}, p.Balancing)
		}
		if int64(mv) < c.low || int64(mv) > c.high {
			style.Tone, style.Bold = Warning, true
			p.Text("off scale", x, top-25, Style{Tone: Warning, Size: min(SmallText, style.Size), Align: fyne.TextAlignCenter})
		}
		p.Text(mv.Volts(), x, top-10, style)
		p.Text(fmt.Sprint(i+1), x, plot.Bottom()+12, Style{Align: fyne.TextAlignCenter})
		if lowest != highest && i == lowest {
			p.Text("min", x, plot.Bottom()+28, small)
		} else if lowest != highest && i == highest {
			p.Text("max", x, plot.Bottom()+28, small)
		}
	}
}
