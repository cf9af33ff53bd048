package live

import (
	"packwright/app/monitor"
	"packwright/app/phrase"
	"packwright/internal/app/bank"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
)

const (
	batteryNameWidth   = 100
	batteryColumnWidth = 86
	// batteryBarShare is the part of a row that its bar of charge takes.
	batteryBarShare = 0.18
)

// batteryColumns lists the values that a battery's row shows.
func batteryColumns(family *protocol.Family) []protocol.Value {
	var columns []protocol.Value
	for _, role := range []protocol.Role{
		protocol.RoleCharge, protocol.RoleVoltage, protocol.RoleCellTemperature, protocol.RoleCurrent,
	} {
		if value, ok := family.Value(role); ok {
			columns = append(columns, value)
		}
	}
	return columns
}

// drawBatteries is the page for boards that report no cells: a line for each.
func (k *packPage) drawBatteries(p *widgets.Painter, area widgets.Rect, totals bank.Totals) {
	const header, tallest = 22, 44
	v := k.host.View()
	p.Card(area)
	inner := area.Inset(12)
	k.rows, k.columns = rowsOf(v.Snapshot), 1
	k.grid = widgets.Rect{X: inner.X, Y: inner.Y + header, W: inner.W}
	k.grid.H = min(inner.H-header, tallest*float32(len(k.rows)))

	heading := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
	x := inner.X + batteryNameWidth + inner.W*batteryBarShare
	for _, value := range batteryColumns(v.Family) {
		x += batteryColumnWidth
		p.Text(value.Label, x, inner.Y+8, heading)
	}
	if totals.Valid() {
		p.Text("Share", x+batteryColumnWidth, inner.Y+8, heading)
	}
	for i, id := range k.rows {
		row := k.row(i)
		p.Fill(widgets.Rect{X: row.X, Y: row.Y, W: row.W, H: 1}, p.Grid)
		name := widgets.Style{Bold: true}
		if id == v.Current.ID {
			name.Tone = widgets.Accent
		}
		p.Text(phrase.Capital(v.Family.Board(id)), row.X, row.MidY(), name)
		if board, known := v.Board(id); known && !board.Stale {
			drawBattery(p, row, v, board, shareText(totals, id))
		} else {
			row.X, row.W = row.X+batteryNameWidth, row.W-batteryNameWidth
			drawAbsence(p, row, v, id)
		}
	}
}

func drawBattery(p *widgets.Painter, row widgets.Rect, v shell.View, board monitor.Board, share string) {
	bar := widgets.Rect{X: row.X + batteryNameWidth, Y: row.MidY() - 6, W: row.W * batteryBarShare, H: 12}
	p.Fill(bar, p.Grid)
	x := bar.Right()
	bar.W *= chargeShare(v.Family, board.Reading)
	p.Fill(bar, p.Bar)
	number := widgets.Style{Bold: true, Align: fyne.TextAlignTrailing}
	for _, value := range batteryColumns(v.Family) {
		x += batteryColumnWidth
		p.Text(value.Text(board.Reading), x, row.MidY(), number)
	}
	x += batteryColumnWidth
	p.Text(share, x, row.MidY(), number)

	v.Current = board
	_, text, tone := alarmSummary(v)
	if note, impossible := board.Reading.Impossible(); impossible {
		text, _, _ = strings.Cut(note.Text, ". ") // the advice does not fit, and is on the board's page
		tone = widgets.Fault
	} else if tone == widgets.Good {
		text = "No alarms"
	}
	p.Text(text, x+24, row.MidY(), widgets.Style{Tone: tone, Width: row.Right() - x - 24})
}

// drawAbsence fills the row of a board that has no values to show.
func drawAbsence(p *widgets.Painter, row widgets.Rect, v shell.View, id protocol.ID) {
	word, tone := v.BoardState(id)
	text, style := word+": no fresh reading", widgets.Style{Tone: tone, Width: row.W}
	if board, _ := v.Board(id); board.Unreadable() {
		text, style.Tone, style.Bold = "Unreadable: "+evidence(board.Problem), widgets.Fault, true
	}
	style.Size = min(widgets.NormalText, row.H*0.7)
	p.Text(text, row.X, row.MidY(), style)
}
