package live

import (
	"packwright/app/heatmap"
	"packwright/app/monitor"
	"packwright/internal/app/bank"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
)

// packEvery is slower than a board's page, since 320 numbers are costly to draw. The holds miss nothing.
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
	beat    shell.Beat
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
	lone := widgets.NewNotice("", widgets.Accent)
	object := widgets.Frame(lone, k.control, nil)
	return &shell.Page{Title: "Whole pack", Object: object, Tools: tools, Refresh: func(entered bool) {
		host.ReadSettings(cached.Known)
		if lone.Set(host.View().LoneBoardNote(), widgets.Accent) {
			object.Refresh()
		}
		widgets.SetVisible(host.View().Family.MaxCells > 0, tools)
		if k.beat.Due(host.View(), packEvery) || entered {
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
		s.Boards[i].Reading = protocol.Reading{ID: board.ID, Cells: cells}
	}
	return s
}

func (k *packPage) draw(p *widgets.Painter) {
	v := k.host.View()
	if v.Live == nil {
		return
	}
	area := p.Bounds
	totals, isBank := bank.Now(v.Snapshot)
	if isBank {
		area = drawBank(p, area, v.Family, totals)
	}
	if v.Family.MaxCells == 0 {
		k.drawBatteries(p, area, totals)
		return
	}
	const sideWidth = 230
	side := area
	area.W -= sideWidth + widgets.Gap
	side.X, side.W = area.Right()+widgets.Gap, sideWidth
	s := k.shown()
	var fresh []protocol.Millivolts
	k.rows, k.columns = rowsOf(s), 1
	for _, board := range s.Boards {
		k.columns = max(k.columns, len(board.Reading.Cells))
		if !board.Stale {
			fresh = append(fresh, board.Reading.Cells...)
		}
	}
	h := heat{Painter: p, scale: heatmap.New(fresh)}
	p.Card(area)
	area = area.Inset(8)
	if isBank {
		area.W -= shareWidth
	}
	k.drawGrid(h, area, s)
	if isBank {
		k.drawShares(p, totals)
	}
	k.drawSide(h, side, s)
}

// rowsOf lists the IDs that get a row: the boards, and those that should be there.
func rowsOf(s monitor.Snapshot) []protocol.ID {
	ids := slices.Concat(s.Gaps, s.Garbled)
	for _, board := range s.Boards {
		ids = append(ids, board.ID)
	}
	slices.Sort(ids)
	return ids
}

// row is the area of one of the rows.
func (k *packPage) row(index int) widgets.Rect {
	height := k.grid.H / float32(max(len(k.rows), 1))
	return widgets.Rect{X: k.grid.X, Y: k.grid.Y + height*float32(index), W: k.grid.W, H: height}
}
