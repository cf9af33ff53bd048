package live

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// drawBatteries is the page for boards that report no cells: a line for each.
func (k *packPage) drawBatteries(p *widgets.Painter) {
	v := k.host.View()
	p.Card(p.Bounds)
	inner := p.Bounds.Inset(12)
	about := fmt.Sprintf("These %s report no cells. They are not in series, so their voltages are not added up.",
		v.Family.Nouns())
	p.Text(about, inner.X, inner.Y+8, widgets.Style{Tone: widgets.Muted})
	k.grid = widgets.Rect{X: inner.X, Y: inner.Y + 26, W: inner.W, H: min(inner.H-26, 44*float32(len(v.Boards)))}
	k.rows, k.columns = nil, 1
	for i, board := range v.Boards {
		k.rows = append(k.rows, board.ID)
		row := widgets.Rect{X: inner.X, W: inner.W, H: k.grid.H / float32(len(v.Boards))}
		row.Y = k.grid.Y + row.H*float32(i)
		p.Fill(widgets.Rect{X: row.X, Y: row.Y, W: row.W, H: 1}, p.Grid)
		name := widgets.Style{Bold: true}
		if board.ID == v.Current.ID {
			name.Tone = widgets.Accent
		}
		p.Text(phrase.Capital(v.Family.Board(board.ID)), row.X, row.MidY(), name)
		if board.Stale {
			p.Text("stale: no fresh reading", row.X+100, row.MidY(), widgets.Style{Tone: widgets.Muted})
			continue
		}
		r, bar := board.Reading, widgets.Rect{X: row.X + 100, Y: row.MidY() - 6, W: row.W * 0.22, H: 12}
		p.Fill(bar, p.Grid)
		x := bar.Right()
		bar.W *= chargeShare(v.Family, r)
		p.Fill(bar, p.Bar)
		roles := []protocol.Role{
			protocol.RoleCharge, protocol.RoleVoltage, protocol.RoleCurrent, protocol.RoleCellTemperature,
		}
		for _, role := range roles {
			if value, ok := v.Family.Value(role); ok {
				x += 86
				p.Text(value.Text(r), x, row.MidY(), widgets.Style{Bold: true, Align: fyne.TextAlignTrailing})
			}
		}
		one := shell.View{Snapshot: v.Snapshot, Current: board}
		_, alarms, tone := alarmSummary(one)
		if tone == widgets.Good {
			alarms = "No alarms"
		}
		p.Text(alarms, x+30, row.MidY(), widgets.Style{Tone: tone, Width: row.Right() - x - 30})
	}
}
