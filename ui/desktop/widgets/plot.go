package widgets

import (
	"image"
	"image/color"
	"packwright/app/history"
	"packwright/protocol"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

const (
	plotAxisWidth   = 70
	plotLegendWidth = 230
)

// Plot draws a trend with real axes, and a cursor that reads its values.
type Plot struct {
	Object  *fyne.Container
	control *Control
	raster  *canvas.Raster
	image   *image.RGBA // Fyne would copy any other kind for each frame

	trend     history.Trend
	marks     Marks
	from, to  time.Time
	low, high int64 // the axis, in thousandths of the unit
	// cursor is a share of the width, or negative while there is none.
	cursor float32
}

// NewPlot returns an empty plot.
func NewPlot() *Plot {
	p := &Plot{cursor: -1}
	p.control, p.raster = NewControl(0, 0, p.draw), canvas.NewRaster(p.paintLines)
	p.raster.ScaleMode = canvas.ImageScaleFastest
	p.control.OnHover = func(at fyne.Position, inside bool) {
		p.cursor = -1
		if inside && p.area().Holds(at) {
			p.cursor = (at.X - p.area().X) / p.area().W
		}
	}
	p.control.OnKey = func(key fyne.KeyName) bool {
		if p.cursor < 0 {
			p.cursor = 1
		}
		p.cursor = min(max(p.cursor+float32(ArrowStep(key))/100, 0), 1)
		return ArrowStep(key) != 0
	}
	p.Object = container.New(p, p.control, p.raster)
	return p
}

// Layout implements [fyne.Layout].
func (p *Plot) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	p.control.Resize(size)
	place(p.raster, p.area())
}

// MinSize implements [fyne.Layout].
func (p *Plot) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (p *Plot) area() Rect {
	size := p.control.Size()
	return Rect{plotAxisWidth, 16, max(size.Width-plotAxisWidth-plotLegendWidth, 1), max(size.Height-16-30, 1)}
}

// Columns is how many columns are worth asking for.
func (p *Plot) Columns() int { return max(int(p.area().W/2), 100) }

// SetMarks gives the levels that the next [Plot.Show] draws. Its cells are lines, by their index.
func (p *Plot) SetMarks(marks Marks) { p.marks = marks }

// Show draws a trend from one time to another.
func (p *Plot) Show(trend history.Trend, from, to time.Time) {
	p.trend, p.from, p.to = trend, from, to
	p.fit()
	p.control.Refresh()
	p.raster.Refresh()
}

func (p *Plot) fit() {
	found := false
	for _, s := range p.trend.Series {
		for _, c := range s.Columns {
			if low, high := s.Scale.Milli(c.Min), s.Scale.Milli(c.Max); c.OK && !found {
				p.low, p.high, found = low, high, true
			} else if c.OK {
				p.low, p.high = min(p.low, low), max(p.high, high)
			}
		}
	}
	if !found {
		p.low, p.high = 0, 1
		return
	}
	p.low, p.high = stretch(p.low, p.high, (p.high-p.low)/2, p.marks.Guides)
	margin := max((p.high-p.low)/20, 3*p.trend.Series[0].Scale.Milli(1), 1)
	p.low, p.high = p.low-margin, p.high+margin
}

func (p *Plot) share(at time.Time) float32 {
	return float32(at.Sub(p.from).Seconds() / max(p.to.Sub(p.from).Seconds(), 0.001))
}

// seriesColor keeps clear of red. Lines that share a hue differ in lightness.
func seriesColor(palette Palette, index int) color.NRGBA {
	hues := [...]uint32{0x2F7ED8, 0xE8871E, 0x2A9D6A, 0x9467BD, 0x17A8C4, 0xB59B00, 0xD16BB0, 0x7A8699}
	hue := rgb(hues[index%len(hues)])
	return Mix(hue, palette.Ink(Plain), [...]float64{0, 0.45, 0.7}[index/len(hues)%3])
}

// paintLines draws each column from its minimum to its maximum, joined to the one before unless there is a gap.
func (p *Plot) paintLines(width, height int) image.Image {
	if p.image == nil || p.image.Rect.Dx() != width || p.image.Rect.Dy() != height {
		p.image = image.NewRGBA(image.Rect(0, 0, width, height))
	}
	clear(p.image.Pix)
	palette, thickness := Colors(), max(2, int(float32(width)/p.area().W*1.6))
	for _, s := range p.trend.Series {
		ink := seriesColor(palette, s.Index)
		y := func(raw protocol.Raw) int {
			return int(int64(height-1) * (p.high - s.Scale.Milli(raw)) / (p.high - p.low))
		}
		for i, c := range s.Columns {
			if !c.OK {
				continue
			}
			left, right := int(p.share(p.trend.Time(i))*float32(width)), int(p.share(p.trend.Time(i+1))*float32(width))
			p.block(image.Rect(left, y(c.Max), max(right, left+thickness), y(c.Min)+thickness), ink)
			if i > 0 && s.Columns[i-1].OK {
				before := s.Columns[i-1]
				top, bottom := y(max(c.Max, before.Min)), y(min(c.Min, before.Max))
				p.block(image.Rect(left, top, left+thickness, bottom+thickness), ink)
			}
		}
	}
	return p.image
}

func (p *Plot) block(r image.Rectangle, ink color.NRGBA) {
	r = r.Intersect(p.image.Rect)
	red, green, blue, alpha := ink.RGBA()
	pixel := color.RGBA{uint8(red >> 8), uint8(green >> 8), uint8(blue >> 8), uint8(alpha >> 8)}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			p.image.SetRGBA(x, y, pixel)
		}
	}
}

func (p *Plot) draw(painter *Painter) {
	area := p.area()
	painter.Card(painter.Bounds)
	painter.FocusRing()
	if len(p.trend.Series) == 0 {
		style := Style{Tone: Muted, Align: fyne.TextAlignCenter}
		painter.Text("No readings in this time.", painter.Bounds.MidX(), area.MidY(), style)
		return
	}
	scale := p.trend.Series[0].Scale
	step := TickStep(p.high-p.low, int(area.H/45))
	y := func(milli int64) float32 { return area.Y + area.H*float32(p.high-milli)/float32(p.high-p.low) }
	tick := Style{Tone: Muted, Size: SmallText, Align: fyne.TextAlignTrailing}
	for milli := ceilTo(p.low, step); milli <= p.high; milli += step {
		painter.Fill(Rect{area.X, y(milli), area.W, 1}, painter.Grid)
		painter.Text(scale.Format(protocol.Raw(milli/max(scale.Milli(1), 1))), area.X-6, y(milli), tick)
	}
	var labelled labelRows
	for _, g := range within(p.low, p.high, p.marks.Guides) {
		g.drawLine(painter, area, y(g.Milli))
		if labelled.take(y(g.Milli)) {
			painter.Text(g.Label, area.X+6, y(g.Milli)-9, g.style())
		}
	}
	p.drawTimeAxis(painter, area)
	p.drawLegend(painter, area)
}

func (p *Plot) drawTimeAxis(painter *Painter, area Rect) {
	const day = 24 * time.Hour
	step, span := time.Second, p.to.Sub(p.from)
	for _, step = range []time.Duration{
		time.Second, 2 * time.Second, 5 * time.Second, 10 * time.Second, 30 * time.Second,
		time.Minute, 2 * time.Minute, 5 * time.Minute, 10 * time.Minute, 30 * time.Minute,
		time.Hour, 3 * time.Hour, 6 * time.Hour, day, 7 * day, 30 * day, 365 * day,
	} {
		if float32(span/step) < area.W/90 {
			break
		}
	}
	layout := time.TimeOnly
	if step >= day {
		layout = time.DateOnly
	} else if span > day {
		layout = "01-02 15:04"
	} else if step >= time.Minute {
		layout = "15:04"
	}
	tick := Style{Tone: Muted, Size: SmallText, Align: fyne.TextAlignCenter}
	_, seconds := p.from.Zone()
	offset := time.Duration(seconds) * time.Second // ticks fall on the local clock's round times
	for at := p.from.Add(offset).Truncate(step).Add(step - offset); !at.After(p.to); at = at.Add(step) {
		x := area.X + area.W*p.share(at)
		painter.Fill(Rect{x, area.Y, 1, area.H + 4}, painter.Grid)
		painter.Text(at.Format(layout), x, area.Bottom()+15, tick)
	}
}

// drawLegend names the lines, with their values at the cursor or else their latest.
func (p *Plot) drawLegend(painter *Painter, area Rect) {
	left, right, heading := area.Right()+22, painter.Bounds.W-12, "Latest"
	at := p.from.Add(time.Duration(float64(p.cursor) * float64(p.to.Sub(p.from))))
	if p.cursor >= 0 {
		painter.Fill(Rect{area.X + area.W*p.cursor, area.Y, 1, area.H}, painter.Ink(Plain))
		heading = at.Format(time.DateTime)
	}
	painter.Text(heading, left, area.Y+2, Style{Bold: true})
	pitch := min(22, area.H/float32(len(p.trend.Series)))
	style := Style{Size: min(NormalText, float32(int(pitch*0.75)))}
	for i, s := range p.trend.Series {
		y := area.Y + 16 + pitch*(float32(i)+0.5)
		value := style
		value.Align = fyne.TextAlignTrailing
		trip := p.marks.tripWord(s.Index)
		if trip != "" && p.cursor < 0 {
			value.Tone, value.Bold = Fault, true
		}
		used := painter.Text(p.reading(s, at), right, y, value)
		if value.Tone == Fault {
			DrawTripBadge(painter, trip, right-used-26, y, SmallText)
			used += 50
		}
		label := style
		label.Tone, label.Width = Muted, right-left-used-24
		if p.marks.Marked.Has(s.Index) {
			label.Tone, label.Bold = Accent, true
		}
		painter.Fill(Rect{left, y - 2, 12, 4}, seriesColor(painter.Palette, s.Index))
		painter.Text(s.Label, left+18, y, label)
	}
}

func (p *Plot) reading(s history.Series, at time.Time) string {
	column, ok := p.trend.ColumnAt(at)
	if p.cursor < 0 {
		column, ok = p.latest(s), true
	}
	if !ok || !s.Columns[column].OK {
		return "no reading"
	}
	c := s.Columns[column]
	if c.Min == c.Max {
		return s.Scale.Format(c.Min)
	}
	return s.Scale.Number(c.Min) + " to " + s.Scale.Format(c.Max)
}

// latest finds a line's newest column, allowing for one that has only just begun.
func (p *Plot) latest(s history.Series) int {
	recent := 3*time.Second + p.trend.Step
	column := len(s.Columns) - 1
	for column > 0 && !s.Columns[column].OK && p.to.Sub(p.trend.Time(column)) < recent {
		column--
	}
	return column
}
