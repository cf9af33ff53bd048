package desktop

import (
	"fmt"
	"packwright/app/heatmap"
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
)

// packEvery is slower still, since 320 numbers are costly to draw. The holds miss nothing.
const packEvery = time.Second

// What the heat map shows.
const (
	showNow = iota
	showLowestHeld
	showHighestHeld
)

// packPage is every cell at once.
type packPage struct {
	w       *Window
	control *widgets.Control
	shows   *widgets.Segments
	drawnAt time.Time
	// grid is where the cells were last drawn, a row for each of rows.
	grid    widgets.Rect
	rows    []protocol.ID
	columns int
	hover   *fyne.Position
}

func newPackPage(w *Window) *page {
	k := &packPage{w: w}
	k.control = widgets.NewControl(0, 0, k.draw)
	k.control.OnTap = func(at fyne.Position) {
		if id, _, ok := k.cellAt(at); ok {
			w.choose(id)
			w.goTo(toBoard)
		}
	}
	k.control.OnHover = func(at fyne.Position, inside bool) { k.hover = either(inside, &at, nil) }
	k.control.OnKey = k.key
	k.shows = widgets.NewSegments([]string{"Now", "Lowest held", "Highest held"}, func(int) { k.control.Refresh() })
	reset := widgets.NewButton("Reset holds", func() {
		w.view.Live.History.ResetHeld()
		k.control.Refresh()
	})
	tools := widgets.Row(widgets.Spring(), k.shows, reset)
	return &page{title: "Whole pack", object: k.control, tools: tools, refresh: func(entered bool) {
		if widgets.SetVisible(w.view.Family.MaxCells > 0, tools); entered || time.Since(k.drawnAt) >= packEvery-tickEvery/2 {
			k.drawnAt = time.Now()
			k.control.Refresh()
		}
	}}
}

func (k *packPage) key(key fyne.KeyName) bool {
	switch {
	case key == fyne.KeyUp || key == fyne.KeyDown:
		k.w.strip.step(either(key == fyne.KeyUp, -1, 1))
	case widgets.IsEnter(key):
		k.w.goTo(toBoard)
	default:
		return false
	}
	return true
}

func (k *packPage) cellAt(at fyne.Position) (id protocol.ID, index int, ok bool) {
	if at.Y < k.grid.Y || at.Y >= k.grid.Bottom() || at.X >= k.grid.Right() || len(k.rows) == 0 {
		return 0, 0, false
	}
	row := min(int((at.Y-k.grid.Y)/k.grid.H*float32(len(k.rows))), len(k.rows)-1)
	return k.rows[row], max(0, int((at.X-k.grid.X)/k.grid.W*float32(k.columns))), true
}

// shown returns the snapshot with the held extremes, if those are chosen, in place of the cells.
func (k *packPage) shown() monitor.Snapshot {
	s := k.w.view.Snapshot
	if k.shows.Chosen == showNow {
		return s
	}
	s.Boards = slices.Clone(s.Boards)
	for i, board := range s.Boards {
		var cells []protocol.Millivolts
		for _, held := range k.w.view.Live.History.Held(board.ID) {
			cells = append(cells, either(k.shows.Chosen == showLowestHeld, held.Lowest, held.Highest))
		}
		s.Boards[i].Reading.Cells, s.Boards[i].Reading.Balancing = cells, 0
	}
	return s
}

func (k *packPage) draw(p *widgets.Painter) {
	v := k.w.view
	if v.Live == nil {
		return
	}
	area, side := p.Bounds, p.Bounds
	if v.Family.MaxCells == 0 {
		k.drawBatteries(p)
		return
	}
	area.W -= 230 + widgets.Gap
	side.X, side.W = area.Right()+widgets.Gap, 230
	s := k.shown()
	var fresh []protocol.Millivolts
	k.rows, k.columns = slices.Concat(s.Gaps, s.Garbled), 1
	for _, board := range s.Boards {
		if k.rows, k.columns = append(k.rows, board.ID), max(k.columns, len(board.Reading.Cells)); !board.Stale {
			fresh = append(fresh, board.Reading.Cells...)
		}
	}
	slices.Sort(k.rows)
	scale := heatmap.New(fresh)
	p.Card(area)
	k.drawGrid(p, area.Inset(8), s, scale)
	k.drawSide(p, side, s, scale)
}

func (k *packPage) drawGrid(p *widgets.Painter, area widgets.Rect, s monitor.Snapshot, scale heatmap.Scale) {
	const names, header, tallest = 30, 18, 46
	k.grid = widgets.Rect{X: area.X + names, Y: area.Y + header, W: area.W - names, H: min(area.H-header, tallest*float32(len(k.rows)))}
	width, height := k.grid.W/float32(k.columns), k.grid.H/float32(max(len(k.rows), 1))
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
	p.Text("ID", area.X+names/2-2, area.Y+7, small)
	for column := range k.columns {
		p.Text(fmt.Sprint(column+1), k.grid.X+width*(float32(column)+0.5), area.Y+7, small)
	}
	lowest, highest, _ := s.Extremes()
	value := widgets.Style{Size: min(widgets.NormalText, float32(int(width/4.2)), float32(int(height*0.68))), Align: fyne.TextAlignCenter}
	for row, id := range k.rows {
		line := widgets.Rect{X: k.grid.X, Y: k.grid.Y + height*float32(row), W: width, H: height}
		active := id == k.w.view.active.ID
		p.Text(fmt.Sprint(id), area.X+names/2-2, line.MidY(), widgets.Style{Tone: either(active, widgets.Accent, widgets.Muted), Bold: active, Size: min(widgets.NormalText, height*0.7), Align: fyne.TextAlignCenter})
		if active && p.Focused {
			p.Box(widgets.Rect{X: area.X, Y: line.Y, W: names - 4, H: height}, widgets.Shape{Stroke: p.Ink(widgets.Accent), StrokeWidth: 2})
		}
		board, _ := s.Board(id)
		if len(board.Reading.Cells) == 0 {
			word, tone := k.w.strip.state(id)
			p.Text(word+": no reading", line.X+6, line.MidY(), widgets.Style{Tone: tone, Size: widgets.SmallText})
		}
		for i, mv := range board.Reading.Cells {
			cell, here := line.Inset(0.5), monitor.Cell{ID: id, Number: i + 1, Voltage: mv}
			cell.X += width * float32(i)
			text, fill, style := mv.Volts(), scale.Color(mv), value
			if style.Color = heatmap.Ink(); board.Stale {
				text, fill, style.Color = "stale", p.Tint(widgets.Muted), p.Ink(widgets.Muted)
			}
			p.Fill(cell, fill)
			if board.Reading.Balancing.Has(i) && !board.Stale {
				drawBalancingMark(p, cell)
			}
			if style.Bold = here == lowest || here == highest; style.Bold {
				drawExtremeMark(p, cell, here == highest)
			}
			if value.Size >= 8 {
				p.Text(text, cell.MidX(), cell.MidY(), style)
			}
		}
	}
}

func drawBalancingMark(p *widgets.Painter, cell widgets.Rect) {
	p.Box(widgets.Rect{X: cell.Right() - 7, Y: cell.Y + 2, W: 5, H: 5}, widgets.Shape{Fill: heatmap.Ink(), Radius: 2.5})
}

// drawExtremeMark frames a cell, with a block at the top for the highest and at the foot for the lowest.
func drawExtremeMark(p *widgets.Painter, cell widgets.Rect, highest bool) {
	cell = cell.Inset(1) // the cell's own colour around it sets it off from a dark window
	p.Outline(cell, 1.5, heatmap.Ink())
	p.Fill(widgets.Rect{X: cell.X, Y: either(highest, cell.Y, cell.MidY()), W: 5, H: cell.H / 2}, heatmap.Ink())
}
