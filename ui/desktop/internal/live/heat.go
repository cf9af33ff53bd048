package live

import (
	"image/color"
	"packwright/app/heatmap"
	"packwright/app/monitor"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strconv"

	"fyne.io/fyne/v2"
)

// heat paints cells in the colours of a scale, for the theme in use.
type heat struct {
	*widgets.Painter
	scale heatmap.Scale
	// size is that of the values; below smallestValue they are left out.
	size float32
}

const smallestValue = 8

// heatCell is one cell of the map, and everything that can be said of it.
type heatCell struct {
	voltage                   protocol.Millivolts
	stale, balancing          bool
	lowest, highest, tripping bool
	marked                    bool
}

func (h heat) colors(mv protocol.Millivolts) (fill, ink color.NRGBA) {
	if h.Dark {
		return h.scale.DarkColor(mv), heatmap.DarkInk()
	}
	return h.scale.Color(mv), heatmap.Ink()
}

func (h heat) drawCell(area widgets.Rect, c heatCell) {
	fill, ink := h.colors(c.voltage)
	text := c.voltage.Volts()
	switch {
	case c.stale:
		text, fill, ink = "stale", h.Tint(widgets.Muted), h.Ink(widgets.Muted)
	case c.tripping:
		fill, ink = h.Ink(widgets.Fault), h.OnInk
	}
	h.Fill(area, fill)
	if c.tripping && !c.stale {
		drawTripMark(h.Painter, area, ink)
	}
	if c.balancing && !c.stale {
		h.Box(widgets.Rect{X: area.Right() - 7, Y: area.Y + 2, W: 5, H: 5}, widgets.Shape{Fill: ink, Radius: 2.5})
	}
	if (c.lowest || c.highest) && !c.tripping {
		drawExtremeMark(h.Painter, area, ink, c.highest)
	}
	if c.marked {
		h.Outline(area.Inset(-2), 3, h.Ink(widgets.Accent))
	}
	if h.size >= smallestValue {
		style := widgets.Style{Color: ink, Size: h.size, Align: fyne.TextAlignCenter}
		style.Bold = c.lowest || c.highest || c.tripping
		if c.tripping {
			area.X += 3 // clear of the mark
		}
		h.Text(text, area.MidX(), area.MidY(), style)
	}
}

// drawTripMark is an exclamation mark made of shapes, so that it shows in a cell too small for text.
func drawTripMark(p *widgets.Painter, cell widgets.Rect, ink color.NRGBA) {
	height := min(cell.H-4, 14)
	x, top := cell.X+2, cell.MidY()-height/2
	p.Fill(widgets.Rect{X: x, Y: top, W: 3, H: height - 5}, ink)
	p.Fill(widgets.Rect{X: x, Y: top + height - 3, W: 3, H: 3}, ink)
}

// drawExtremeMark frames a cell, with a block at the top for the highest and at the foot for the lowest.
func drawExtremeMark(p *widgets.Painter, cell widgets.Rect, ink color.NRGBA, highest bool) {
	cell = cell.Inset(1)
	p.Outline(cell, 1.5, ink)
	block := widgets.Rect{X: cell.X, Y: cell.MidY(), W: 5, H: cell.H / 2}
	if highest {
		block.Y = cell.Y
	}
	p.Fill(block, ink)
}

// drawGrid draws a row for each board of s, whose cells may be the held ones.
func (k *packPage) drawGrid(h heat, area widgets.Rect, s monitor.Snapshot) {
	const names, header, tallest = 30, 18, 46
	k.grid = widgets.Rect{X: area.X + names, Y: area.Y + header, W: area.W - names}
	k.grid.H = min(area.H-header, tallest*float32(len(k.rows)))
	width, height := k.grid.W/float32(k.columns), k.row(0).H
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
	h.Text("ID", area.X+names/2-2, area.Y+7, small)
	for column := range k.columns {
		h.Text(strconv.Itoa(column+1), k.grid.X+width*(float32(column)+0.5), area.Y+7, small)
	}
	h.size = min(widgets.NormalText, float32(int(width/3.8)), float32(int(height*0.68)))
	v := k.host.View()
	lowest, highest, _ := s.Extremes()
	for i, id := range k.rows {
		row, name := k.row(i), small
		name.Size = min(widgets.NormalText, height*0.7)
		if id == v.Current.ID {
			name.Tone, name.Bold = widgets.Accent, true
		}
		h.Text(strconv.Itoa(int(id)), area.X+names/2-2, row.MidY(), name)
		if id == v.Current.ID && h.Focused {
			ring := widgets.Shape{Stroke: h.Ink(widgets.Accent), StrokeWidth: 2}
			h.Box(widgets.Rect{X: area.X, Y: row.Y, W: names - 4, H: height}, ring)
		}
		board, _ := s.Board(id)
		if len(board.Reading.Cells) == 0 || board.Unreadable() {
			drawAbsence(h.Painter, widgets.Rect{X: row.X + 6, Y: row.Y, W: row.W - 6, H: row.H}, v, id)
			continue
		}
		row.W = width
		h.drawRow(row.Inset(0.5), v, board, lowest, highest)
	}
}

// drawRow draws a board's cells, given the area of its first. A marked cell comes
// last, since its frame reaches over its neighbours.
func (h heat) drawRow(first widgets.Rect, v shell.View, board monitor.Board, lowest, highest monitor.Cell) {
	tripping := alarm.Cells(v.Family, board.Reading, v.Levels(board.ID))
	for _, marked := range []bool{false, true} {
		for i, mv := range board.Reading.Cells {
			if v.Marked(board.ID, i+1) != marked {
				continue
			}
			area, here := first, monitor.Cell{ID: board.ID, Number: i + 1, Voltage: mv}
			area.X += (first.W + 1) * float32(i)
			h.drawCell(area, heatCell{
				voltage: mv, stale: board.Stale, balancing: board.Reading.Balancing.Has(i),
				lowest: here == lowest, highest: here == highest, tripping: tripping.Has(i), marked: marked,
			})
		}
	}
}

// drawLegend returns the height at which it ends.
func (h heat) drawLegend(area widgets.Rect) float32 {
	const steps = 11
	for i := range steps {
		fill, _ := h.colors(h.scale.Median + h.scale.Reach*protocol.Millivolts(i-steps/2)/(steps/2))
		h.Fill(widgets.Rect{X: area.X + area.W*float32(i)/steps, Y: area.Y, W: area.W/steps + 0.5, H: 14}, fill)
	}
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
	reach := strconv.Itoa(int(h.scale.Reach)) + " mV"
	h.Text("-"+reach, area.X, area.Y+24, small)
	small.Align = fyne.TextAlignTrailing
	h.Text("+"+reach, area.Right(), area.Y+24, small)
	small.Align = fyne.TextAlignCenter
	h.Text("median", area.MidX(), area.Y+24, small)

	samples := []struct {
		name string
		cell heatCell
	}{
		{"highest", heatCell{highest: true}},
		{"lowest", heatCell{lowest: true}},
		{"balancing", heatCell{balancing: true}},
		{"trips", heatCell{tripping: true}},
	}
	h.size = 0
	for i, sample := range samples {
		middle := area.X + area.W*(float32(i)+0.5)/float32(len(samples))
		swatch := widgets.Rect{X: middle - 20, Y: area.Y + 38, W: 40, H: 22}
		sample.cell.voltage = h.scale.Median
		h.drawCell(swatch, sample.cell)
		h.Text(sample.name, middle, swatch.Bottom()+10, small)
	}
	return area.Y + 86
}
