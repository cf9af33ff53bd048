package widgets

import (
	"packwright/protocol"

	"fyne.io/fyne/v2"
)

// Marks is what a chart shows beyond its readings.
type Marks struct {
	Guides []Guide
	// Over and Under hold the cells that are past a trip level.
	Over, Under protocol.CellSet
	// Marked holds the cells that the user was sent to look at.
	Marked protocol.CellSet
}

// tripWord is "" for a cell that is within its levels.
func (m Marks) tripWord(index int) string {
	switch {
	case m.Over.Has(index):
		return "OVER"
	case m.Under.Has(index):
		return "UNDER"
	default:
		return ""
	}
}

// DrawTripBadge centres a word on a point, so that a fault is not told by colour alone.
func DrawTripBadge(p *Painter, word string, x, y, size float32) {
	style := Style{Color: p.OnInk, Bold: true, Size: size, Align: fyne.TextAlignCenter}
	width := style.Measure(word) + 6
	p.Box(Rect{x - width/2, y - 7.5, width, 15}, Shape{Fill: p.Ink(Fault), Radius: 3})
	p.Text(word, x, y, style)
}

// Guide is a level to draw across a chart, if it is in the chart's range.
type Guide struct {
	// Milli is in thousandths of the chart's unit.
	Milli int64
	Label string
	// Trip draws a heavy line, which the axis stretches a little to reach.
	Trip bool
}

func (g Guide) style() Style {
	if g.Trip {
		return Style{Tone: Warning, Size: SmallText, Bold: true}
	}
	return Style{Tone: Muted, Size: SmallText}
}

// drawLine draws dashes, so that a level is never taken for a reading.
func (g Guide) drawLine(p *Painter, area Rect, y float32) {
	const pitch = 32
	dash := Rect{Y: y, W: pitch / 3, H: 1}
	if g.Trip {
		dash = Rect{Y: y - 1, W: pitch * 3 / 4, H: 2}
	}
	for x := area.X; x < area.Right(); x += pitch {
		p.Fill(Rect{x, dash.Y, min(dash.W, area.Right()-x), dash.H}, p.Ink(g.style().Tone))
	}
}

// stretch widens a range to hold the trip levels that are within reach of it.
func stretch(low, high, reach int64, guides []Guide) (from, to int64) {
	from, to = low, high
	for _, g := range guides {
		if g.Trip && g.Milli >= low-reach && g.Milli <= high+reach {
			from, to = min(from, g.Milli), max(to, g.Milli)
		}
	}
	return from, to
}

// within lists the guides in a range, trip levels first.
func within(low, high int64, guides []Guide) []Guide {
	var trips, others []Guide
	for _, g := range guides {
		switch {
		case g.Milli < low || g.Milli > high:
		case g.Trip:
			trips = append(trips, g)
		default:
			others = append(others, g)
		}
	}
	return append(trips, others...)
}

// labelRows keeps the labels of guides from lying on each other.
type labelRows []float32

// take reports whether a label fits at a height, and if so reserves it.
func (rows *labelRows) take(y float32) bool {
	const labelHeight = 12
	for _, taken := range *rows {
		if max(taken-y, y-taken) < labelHeight {
			return false
		}
	}
	*rows = append(*rows, y)
	return true
}
