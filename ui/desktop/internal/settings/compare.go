package settings

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/settings"
	"packwright/internal/app/form"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// comparePage shows all boards' settings side by side.
type comparePage struct {
	tab           *Tab
	table         *widgets.Table
	scroll        *container.Scroll
	summary       *widgets.Paragraph
	onlyDiffering *widgets.Check
	// shown is what the table was made from, since it is costly to make.
	shown   comparison
	differs bool
}

type comparison struct {
	version       int
	file          *settings.File
	onlyDiffering bool
}

func newComparePage(tab *Tab) *shell.Page {
	c := &comparePage{tab: tab, table: widgets.NewTable(), summary: shell.Muted("")}
	c.table.FirstNumber = 1
	c.scroll = container.NewScroll(c.table)
	c.scroll.OnScrolled = func(to fyne.Position) {
		c.table.Scrolled = to
		c.table.Refresh()
	}
	c.onlyDiffering = widgets.NewCheck("Only settings that differ", false, nil)
	tools := widgets.Row(widgets.Grow(c.summary), c.onlyDiffering)
	return &shell.Page{Title: "Side by side", Object: c.scroll, Scroll: c.scroll, Tools: tools, Refresh: c.refresh}
}

func (c *comparePage) refresh(entered bool) {
	c.tab.keepFresh(entered)
	v := c.tab.host.View()
	if err := settings.Supported(v.Family); err != nil {
		c.summary.Set(shell.Sentences(err.Error()), widgets.Muted)
		c.table.Set(nil, nil)
		return
	}
	now := comparison{v.Settings.Version, c.tab.draft().File, c.onlyDiffering.Checked}
	if entered || now != c.shown {
		c.shown = now
		c.fill(v.Family, v.Settings.All())
	}
	c.summary.Set(c.summaryText(v), widgets.Muted)
}

func (c *comparePage) fill(family *protocol.Family, boards []settings.Board) {
	header := []string{"Setting"}
	if c.shown.file != nil {
		header = append(header, "File")
	}
	for _, board := range boards {
		header = append(header, fmt.Sprintf("ID %d", board.ID))
	}
	rows := form.Compare(family, boards, c.shown.file)
	c.differs = slices.ContainsFunc(rows, form.Row.Differs)
	var cells [][]widgets.Cell
	for _, row := range rows {
		if row.Differs() || !c.shown.onlyDiffering {
			cells = append(cells, c.cells(row))
		}
	}
	c.table.Set(header, cells)
	shell.ScrollTo(c.scroll, c.scroll.Offset)
}

// cells gives choices by their short names, so that twenty columns fit.
func (c *comparePage) cells(row form.Row) []widgets.Cell {
	s := row.Setting
	cells := widgets.Cells(s.Label)
	if s.Scale.Unit != "" {
		cells[0].Text += ", " + string(s.Scale.Unit)
	}
	if c.shown.file != nil {
		cell := widgets.Cell{Tone: widgets.Muted}
		if row.File.Present {
			cell.Text = s.Text(row.File.Raw)
		}
		cells = append(cells, cell)
	}
	for _, value := range row.Boards {
		cell := widgets.Cell{Text: s.Text(value.Raw)}
		switch {
		case !value.Present:
			cell = widgets.Cell{Text: "none", Tone: widgets.Muted}
		case value.DiffersFromFile:
			cell.Text, cell.Tone = "*"+cell.Text, widgets.Accent
		case value.DiffersFromOthers:
			cell.Text, cell.Tone = "*"+cell.Text, widgets.Warning
		}
		cells = append(cells, cell)
	}
	return cells
}

func (c *comparePage) summaryText(v shell.View) string {
	read, reading := 0, false
	var readOnly []protocol.ID
	for _, board := range v.Boards {
		held, known := v.Settings.Of(board.ID)
		switch {
		case known:
			read++
		case board.Identity.ReadOnly != "":
			readOnly = append(readOnly, board.ID)
		case held.Err == nil && !board.Stale:
			reading = true
		}
	}
	text := fmt.Sprintf("%d of %s read", read, v.Family.Count(len(v.Boards)))
	if readOnly != nil {
		text += "; read-only, with no settings to show: " + connection.NameBoards(v.Family, readOnly)
	}
	against := "the others"
	if c.shown.file != nil {
		against = "the others or the file"
	}
	switch {
	case reading:
		return "Reading… " + text + "."
	case c.differs:
		return text + ". Marked values (*) differ from " + against + "."
	case read == 0 || read == 1 && c.shown.file == nil:
		return text + "."
	default:
		return text + ". No value differs from " + against + "."
	}
}
