package widgets

import (
	"packwright/protocol"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
)

const (
	// scaleReach is how far from the median a cell may be and still stretch the
	// axis. Beyond it a cell is drawn off scale, so that 10 mV stays visible.
	scaleReach = 160
	// tripReach is how far from the cells a trip level may be and still stretch the axis.
	tripReach = 80
	leastSpan = 40
)

// BarChart draws one board's cells.
type BarChart struct {
	low, high int64 // the axis, in mV
}

// fit moves the axis only when it must, so that the bars do not jump.
func (c *BarChart) fit(cells []protocol.Millivolts, guides []Guide) {
	const margin = 8
	sorted := slices.Sorted(slices.Values(cells))
	median := sorted[len(sorted)/2]
	near := slices.DeleteFunc(sorted, func(mv protocol.Millivolts) bool {
		return mv < median-scaleReach || mv > median+scaleReach
	})
	lowest, highest := stretch(int64(near[0]), int64(near[len(near)-1]), tripReach, guides)
	span := max(highest-lowest+2*margin, leastSpan)
	if c.low+margin/2 <= lowest && highest <= c.high && c.high-c.low <= 2*span {
		return
	}
	step := TickStep(span, 8)
	c.high = ceilTo(highest+margin/2, step)
	c.low = min(floorTo(lowest-margin-span/8, step), c.high-leastSpan)
	if c.low < 0 && lowest >= 0 { // an axis below zero would give a dead cell a tall bar
		c.low, c.high = 0, max(c.high, leastSpan)
	}
}

// Draw paints the bars, each with its value, into an area.
func (c *BarChart) Draw(p *Painter, area Rect, r protocol.Reading, stale bool) {
	c.DrawMarked(p, area, r, stale, Marks{})
}

// DrawMarked is [BarChart.Draw] with levels and marks.
func (c *BarChart) DrawMarked(p *Painter, area Rect, r protocol.Reading, stale bool, marks Marks) {
	const axisWidth, guideWidth, headroom, footer = 54, 92, 48, 36
	c.fit(r.Cells, marks.Guides)
	b := bars{
		BarChart: c, Painter: p, reading: r, stale: stale, marks: marks,
		plot: Rect{area.X + axisWidth, area.Y + headroom, area.W - axisWidth, area.H - headroom - footer},
	}
	guides := within(c.low, c.high, marks.Guides)
	if len(guides) > 0 {
		b.plot.W -= guideWidth
	}
	b.drawAxis()
	for i := range r.Cells {
		b.drawFoot(i, b.drawBar(i))
	}
	var labelled labelRows
	for _, g := range guides {
		y := b.y(g.Milli)
		g.drawLine(p, b.plot, y)
		if labelled.take(y) {
			p.Text(g.Label, b.plot.Right()+6, y, g.style())
		}
	}
}

// bars is one painting of a chart.
type bars struct {
	*BarChart
	*Painter
	reading protocol.Reading
	stale   bool
	marks   Marks
	plot    Rect
}

func (b bars) y(mv int64) float32 {
	return b.plot.Bottom() - b.plot.H*float32(mv-b.low)/float32(b.high-b.low)
}

// slot is the part of the plot that belongs to a cell.
func (b bars) slot(index int) Rect {
	width := b.plot.W / float32(len(b.reading.Cells))
	return Rect{b.plot.X + width*float32(index), b.plot.Y, width, b.plot.H}
}

func (b bars) drawAxis() {
	step := TickStep(b.high-b.low, int(b.plot.H/40))
	style := Style{Tone: Muted, Size: SmallText, Align: fyne.TextAlignTrailing}
	for mv := ceilTo(b.low, step); mv <= b.high; mv += step {
		b.Fill(Rect{b.plot.X, b.y(mv), b.plot.W, 1}, b.Grid)
		b.Text(protocol.Millivolts(mv).String(), b.plot.X-6, b.y(mv), style)
	}
}

// drawBar returns the upper edge of the bar's labels.
func (b bars) drawBar(index int) float32 {
	mv, slot := b.reading.Cells[index], b.slot(index)
	x, width := slot.MidX(), min(slot.W*0.6, 56)
	top := min(b.y(min(max(int64(mv), b.low), b.high)), slot.Bottom()-3)
	fill, value := b.Bar, Style{Size: min(NormalText, float32(int(slot.W/3))), Align: fyne.TextAlignCenter}
	offScale, trip := int64(mv) < b.low || int64(mv) > b.high, b.marks.tripWord(index)
	switch {
	case b.stale:
		fill, value.Tone = b.StaleBar, Muted
	case trip != "":
		fill, value.Tone, value.Bold = b.Ink(Fault), Fault, true
	case offScale:
		value.Tone, value.Bold = Warning, true
	}
	b.Fill(Rect{x - width/2, top, width, slot.Bottom() - top}, fill)
	if b.reading.Balancing.Has(index) && !b.stale {
		top -= 8
		b.Fill(Rect{x - width/2, top, width, 7}, b.Balancing)
	}
	top -= 10
	b.Text(mv.Volts(), x, top, value)
	word := Style{Tone: value.Tone, Size: min(SmallText, value.Size), Align: fyne.TextAlignCenter}
	if offScale {
		top -= 14
		b.Text("off scale", x, top, word)
	}
	if trip != "" {
		top -= 16
		DrawTripBadge(b.Painter, trip, x, top, badgeSize(trip, word.Size, slot.W))
	}
	return top - 8
}

// badgeSize shrinks a badge's text until the badge is clear of the frame around its slot.
func badgeSize(word string, size, slotWidth float32) float32 {
	const smallest, paddingAndFrame = 8, 14
	for size > smallest && (Style{Bold: true, Size: size}).Measure(word)+paddingAndFrame > slotWidth {
		size--
	}
	return size
}

// drawFoot numbers a cell, and frames its slot with the labels up to top if it is marked.
func (b bars) drawFoot(index int, top float32) {
	slot, number := b.slot(index), Style{Align: fyne.TextAlignCenter}
	if b.marks.Marked.Has(index) {
		number.Color, number.Bold = b.OnInk, true
		top = min(slot.Y-44, top-4)
		b.Outline(Rect{slot.X, top, slot.W, slot.Bottom() + 4 - top}, 2, b.Ink(Accent))
		b.Fill(Rect{slot.X, slot.Bottom() + 3, slot.W, 18}, b.Ink(Accent))
	}
	b.Text(strconv.Itoa(index+1), slot.MidX(), slot.Bottom()+12, number)
	small := Style{Tone: Muted, Size: SmallText, Align: fyne.TextAlignCenter}
	switch lowest, highest, _ := b.reading.Extremes(); {
	case lowest == highest:
	case index == lowest:
		b.Text("min", slot.MidX(), slot.Bottom()+28, small)
	case index == highest:
		b.Text("max", slot.MidX(), slot.Bottom()+28, small)
	}
}
