package live

import (
	"fmt"
	"packwright/app/heatmap"
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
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
	host    Host
	control *widgets.Control
	shows   *widgets.Segments
	drawnAt time.Time
	// grid is where the cells were last drawn, a row for each of rows.
	grid    widgets.Rect
	rows    []protocol.ID
	columns int
	hover   *fyne.Position
}

func newPackPage(host Host) *shell.Page {
	k := &packPage{host: host}
	k.control = widgets.NewControl(0, 0, k.draw)
	k.control.OnTap = func(at fyne.Position) {
		if id, _, ok := k.cellAt(at); ok {
			host.Choose(id)
			host.GoTo(shell.ToBoard)
		}
	}
	k.control.OnHover = func(at fyne.Position, inside bool) {
		k.hover = nil
		if inside {
			k.hover = &at
		}
	}
	k.control.OnKey = k.key
	k.shows = widgets.NewSegments([]string{"Now", "Lowest held", "Highest held"}, func(int) { k.control.Refresh() })
	reset := widgets.NewButton("Reset holds", func() {
		host.View().Live.History.ResetHeld()
		k.control.Refresh()
	})
	tools := widgets.Row(widgets.Spring(), k.shows, reset)
	return &shell.Page{Title: "Whole pack", Object: k.control, Tools: tools, Refresh: func(entered bool) {
		widgets.SetVisible(host.View().Family.MaxCells > 0, tools)
		if entered || time.Since(k.drawnAt) >= packEvery-shell.TickEvery/2 {
			k.drawnAt = time.Now()
			k.control.Refresh()
		}
	}}
}

func (k *packPage) key(key fyne.KeyName) bool {
	switch {
	case key == fyne.KeyUp:
		k.host.StepBoard(-1)
	case key == fyne.KeyDown:
		k.host.StepBoard(1)
	case widgets.IsEnter(key):
		k.host.GoTo(shell.ToBoard)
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
	s := k.host.View().Snapshot
	if k.shows.Chosen == showNow {
		return s
	}
	s.Boards = slices.Clone(s.Boards)
	for i, board := range s.Boards {
		var cells []protocol.Millivolts
		for _, held := range k.host.View().Live.History.Held(board.ID) {
			if k.shows.Chosen == showLowestHeld {
				cells = append(cells, held.Lowest)
			} else {
				cells = append(cells, held.Highest)
			}
		}
		s.Boards[i].Reading.Cells, s.Boards[i].Reading.Balancing = cells, 0
	}
	return s
}

func (k *packPage) draw(p *widgets.Painter) {
	v := k.host.View()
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
		k.rows = append(k.rows, board.ID)
		k.columns = max(k.columns, len(board.Reading.Cells))
		if !board.Stale {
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
	k.grid = widgets.Rect{X: area.X + names, Y: area.Y + header, W: area.W - names}
	k.grid.H = min(area.H-header, tallest*float32(len(k.rows)))
	width, height := k.grid.W/float32(k.columns), k.grid.H/float32(max(len(k.rows), 1))
	small := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
	p.Text("ID", area.X+names/2-2, area.Y+7, small)
	for column := range k.columns {
		p.Text(fmt.Sprint(column+1), k.grid.X+width*(float32(column)+0.5), area.Y+7, small)
	}
	lowest, highest, _ := s.Extremes()
	value := widgets.Style{Align: fyne.TextAlignCenter}
	value.Size = min(widgets.NormalText, float32(int(width/4.2)), float32(int(height*0.68)))
	for row, id := range k.rows {
		line := widgets.Rect{X: k.grid.X, Y: k.grid.Y + height*float32(row), W: width, H: height}
		active := id == k.host.View().Current.ID
		name := small
		name.Size = min(widgets.NormalText, height*0.7)
		if active {
			name.Tone, name.Bold = widgets.Accent, true
		}
		p.Text(fmt.Sprint(id), area.X+names/2-2, line.MidY(), name)
		if active && p.Focused {
			ring := widgets.Shape{Stroke: p.Ink(widgets.Accent), StrokeWidth: 2}
			p.Box(widgets.Rect{X: area.X, Y: line.Y, W: names - 4, H: height}, ring)
		}
		board, _ := s.Board(id)
		if len(board.Reading.Cells) == 0 {
			word, tone := k.host.View().BoardState(id)
			p.Text(word+": no reading", line.X+6, line.MidY(), widgets.Style{Tone: tone, Size: widgets.SmallText})
		}
		for i, mv := range board.Reading.Cells {
			cell, here := line.Inset(0.5), monitor.Cell{ID: id, Number: i + 1, Voltage: mv}
			cell.X += width * float32(i)
			text, fill, style := mv.Volts(), scale.Color(mv), value
			style.Color = heatmap.Ink()
			if board.Stale {
				text, fill, style.Color = "stale", p.Tint(widgets.Muted), p.Ink(widgets.Muted)
			}
			p.Fill(cell, fill)
			if board.Reading.Balancing.Has(i) && !board.Stale {
				drawBalancingMark(p, cell)
			}
			if here == lowest || here == highest {
				style.Bold = true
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
	block := widgets.Rect{X: cell.X, Y: cell.MidY(), W: 5, H: cell.H / 2}
	if highest {
		block.Y = cell.Y
	}
	p.Fill(block, heatmap.Ink())
}
