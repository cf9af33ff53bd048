package status

import (
	"fmt"
	"image/color"
	"packwright/app/heatmap"
	"packwright/internal/app/inspection"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"strconv"

	"fyne.io/fyne/v2"
)

// sagMap is a heat map of how far each cell moved with the load.
type sagMap struct {
	control *widgets.Control
	result  inspection.LoadResult
	columns int
	// grid is where the cells were last drawn.
	grid widgets.Rect
}

// newSagMap returns a map on which a click opens a cell, for as long as connected holds.
func newSagMap(host Host, connected func() bool) *sagMap {
	m := &sagMap{}
	m.control = widgets.NewControl(0, 0, m.draw)
	m.control.OnTap = func(at fyne.Position) {
		if !connected() || !m.grid.Holds(at) {
			return
		}
		first := m.cell(0, 0)
		board := m.result.Boards[min(int((at.Y-first.Y)/first.H), len(m.result.Boards)-1)]
		host.ShowCells(board.ID, int((at.X-first.X)/first.W)+1)
	}
	return m
}

func (m *sagMap) show(result inspection.LoadResult) {
	m.result, m.columns, m.grid = result, 0, widgets.Rect{}
	for _, board := range result.Boards {
		m.columns = max(m.columns, len(board.Cells))
	}
	m.control.Refresh()
}

func (m *sagMap) cell(row, column int) widgets.Rect {
	width, height := m.grid.W/float32(m.columns), m.grid.H/float32(len(m.result.Boards))
	return widgets.Rect{X: m.grid.X + width*float32(column), Y: m.grid.Y + height*float32(row), W: width, H: height}
}

func (m *sagMap) draw(p *widgets.Painter) {
	const margin, names, head, tallest = 10, 30, 52, 46
	p.Card(p.Bounds)
	area := p.Bounds.Inset(margin)
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
	if m.columns == 0 {
		small.Size = widgets.NormalText
		p.Text("Each cell's sag appears here once a load has been measured.", area.MidX(), area.MidY(), small)
		return
	}
	m.drawTitle(p, area)
	m.grid = widgets.Rect{X: area.X + names, Y: area.Y + head, W: area.W - names}
	m.grid.H = min(area.H-head, tallest*float32(len(m.result.Boards)))
	p.Text("ID", area.X+names/2-2, m.grid.Y-10, small)
	for column := range m.columns {
		p.Text(strconv.Itoa(column+1), m.cell(0, column).MidX(), m.grid.Y-10, small)
	}
	for row, board := range m.result.Boards {
		first := m.cell(row, 0)
		size := min(widgets.NormalText, float32(int(first.W/2.6)), float32(int(first.H*0.7)))
		small.Size = size
		p.Text(strconv.Itoa(int(board.ID)), area.X+names/2-2, first.MidY(), small)
		if board.Cells == nil {
			p.Text("not tested", first.X+6, first.MidY(), widgets.Style{Tone: widgets.Warning, Bold: true, Size: size})
		}
		for column, cell := range board.Cells {
			m.drawCell(p, m.cell(row, column).Inset(0.5), cell, size)
		}
	}
}

func (m *sagMap) colors(p *widgets.Painter, excess protocol.Millivolts) (fill, ink color.NRGBA) {
	if p.Dark {
		return m.result.Scale.DarkColor(excess), heatmap.DarkInk()
	}
	return m.result.Scale.Color(excess), heatmap.Ink()
}

func (m *sagMap) drawCell(p *widgets.Painter, area widgets.Rect, cell inspection.CellSag, size float32) {
	fill, ink := m.colors(p, cell.Excess)
	p.Fill(area, fill)
	if cell.High {
		p.Outline(area, min(2.5, area.H/10), ink)
	}
	style := widgets.Style{Color: ink, Size: size, Bold: cell.High, Align: fyne.TextAlignCenter}
	p.Text(strconv.Itoa(int(cell.Sag)), area.MidX(), area.MidY(), style)
}

// drawTitle says what the numbers, the frames and the colours mean.
func (m *sagMap) drawTitle(p *widgets.Painter, area widgets.Rect) {
	const steps, stepWidth = 11, 12
	title, y := "Sag in mV", area.Y+10
	if m.result.Rose {
		title = "Rise in mV"
	}
	x := area.X + 14 + p.Text(title, area.X, y, widgets.Style{Bold: true})
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}
	p.Text("Framed: high resistance", x, y, small)

	scale := m.result.Scale
	small.Align = fyne.TextAlignTrailing
	right := area.Right() - 6 - p.Text(fmt.Sprintf("%d mV more", scale.Reach), area.Right(), y, small)
	left := right - steps*stepWidth
	for i := range steps {
		fill, _ := m.colors(p, scale.Median+scale.Reach*protocol.Millivolts(i-steps/2)/(steps/2))
		p.Fill(widgets.Rect{X: left + float32(i*stepWidth), Y: y - 7, W: stepWidth, H: 14}, fill)
	}
	p.Text("less than its board", left-6, y, small)
}
