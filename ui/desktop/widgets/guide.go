package widgets

// Guide is a level to draw across a chart, if it is in the chart's range.
type Guide struct {
	// Milli is in thousandths of the chart's unit.
	Milli int64
	Label string
	// Trip draws a solid line, which the axis stretches a little to reach. Other guides are dashed.
	Trip bool
}

func (g Guide) style() Style {
	if g.Trip {
		return Style{Tone: Warning, Size: SmallText, Bold: true}
	}
	return Style{Tone: Muted, Size: SmallText}
}

func (g Guide) drawLine(p *Painter, area Rect, y float32) {
	if g.Trip {
		p.Fill(Rect{area.X, y - 1, area.W, 2}, p.Ink(Warning))
		return
	}
	const dash, pitch = 14, 28
	for x := area.X; x < area.Right(); x += pitch {
		p.Fill(Rect{x, y, min(dash, area.Right()-x), 1}, p.Ink(Muted))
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
