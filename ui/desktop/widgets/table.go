package widgets

import (
	"fyne.io/fyne/v2"
)

const (
	rowHeight  = 23
	cellMargin = 8
)

// Cell is one entry of a [Table]. With a tone other than Plain or Muted it is also bold and tinted.
type Cell struct {
	Text string
	Tone Tone
}

// Cells makes plain cells.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Table is rows of text under a header. It is far lighter than Fyne's table.
type Table struct {
	Drawing
	// FirstNumber is the first column that is aligned to the right; 0 means none.
	FirstNumber int
	// Scrolled is how far the table has been scrolled. The header and the first column stay in view.
	Scrolled fyne.Position
	header   []string
	rows     [][]Cell
	widths   []float32
}

// NewTable returns an empty table.
func NewTable() *Table {
	t := &Table{}
	t.extend(t, 0, 0, t.draw)
	return t
}

// Set replaces the contents, and reports whether the size has changed.
func (t *Table) Set(header []string, rows [][]Cell) (resized bool) {
	t.header, t.rows, t.widths = header, rows, make([]float32, len(header))
	size := fyne.NewSize(0, float32(len(rows)+1)*rowHeight)
	for column, title := range header {
		width := Style{Bold: true, Size: SmallText}.Measure(title)
		for _, row := range rows {
			width = max(width, row[column].style().Measure(row[column].Text))
		}
		t.widths[column] = width + 2*cellMargin
		size.Width += t.widths[column]
	}
	resized, t.Least = size != t.Least, size
	t.Refresh()
	return resized
}

func (c Cell) style() Style { return Style{Tone: c.Tone, Bold: c.Tone > Muted} }

func (t *Table) draw(p *Painter) {
	if len(t.header) == 0 {
		return
	}
	// Spare width is shared out, but not so far that the eye loses its row.
	spare := min((p.Bounds.W-t.Least.Width)/float32(len(t.header)), 60)
	width := t.Least.Width + spare*float32(len(t.header))
	// Text lies above everything, so what would be under the header or the first column is left out.
	first := min(int((t.Scrolled.Y+rowHeight-6)/rowHeight), len(t.rows))
	for i := first + first%2; i < len(t.rows); i += 2 {
		p.Fill(Rect{Y: float32(i+1) * rowHeight, W: width, H: rowHeight}, Mix(p.Panel, p.Grid, 0.3))
	}
	p.Fill(Rect{Y: t.Scrolled.Y + rowHeight - 1, W: width, H: 1}, p.Grid)
	x := float32(0)
	for column, title := range t.header {
		area := Rect{x, t.Scrolled.Y, t.widths[column] + spare, rowHeight}
		x += area.W
		if column == 0 {
			area.X = t.Scrolled.X
		} else if area.X+cellMargin < t.Scrolled.X+t.widths[0]+spare {
			continue
		}
		t.drawCell(p, area, column, title, Style{Tone: Muted, Bold: true, Size: SmallText})
		for i := first; i < len(t.rows); i++ {
			cell := t.rows[i][column]
			area.Y = float32(i+1) * rowHeight
			if cell.Tone > Muted {
				p.Fill(area.Inset(1), p.Tint(cell.Tone))
			}
			t.drawCell(p, area, column, cell.Text, cell.style())
		}
	}
}

func (t *Table) drawCell(p *Painter, area Rect, column int, text string, style Style) {
	x := area.X + cellMargin
	if t.FirstNumber > 0 && column >= t.FirstNumber {
		x, style.Align = area.Right()-cellMargin, fyne.TextAlignTrailing
	}
	style.Width = area.W - cellMargin
	p.Text(text, x, area.MidY(), style)
}
