package settings

import (
	"fmt"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// newComparePage shows all boards' settings side by side.
func newComparePage(host Host, tab *Tab) *shell.Page {
	type contents struct {
		version, boards int
		file            *settings.File
		onlyOdd         bool
	}
	var shown contents
	table, summary := widgets.NewTable(), shell.Muted("")
	table.FirstNumber = 1
	scroll := container.NewScroll(table)
	scroll.OnScrolled = func(to fyne.Position) {
		table.Scrolled = to
		table.Refresh()
	}
	onlyOdd := widgets.NewCheck("Only settings that differ", false, nil)
	return &shell.Page{
		Title: "Side by side", Object: scroll, Scroll: scroll, Tools: widgets.Row(widgets.Grow(summary), onlyOdd),
		Refresh: func(entered bool) {
			host.ReadSettings(need(entered))
			family, known := host.View().Family, host.View().Settings
			boards := known.All()
			now := contents{known.Version, len(boards), tab.use(family).File, onlyOdd.Checked}
			if now == shown && !entered {
				return
			}
			shown = now
			header, rows, odd := compareRows(family, boards, now.file, now.onlyOdd)
			text := fmt.Sprintf("%d of %s read. %s from %s.", len(boards), family.Count(len(host.View().Boards)),
				either(odd == 0, "No value differs", "Marked values (*) differ"), either(now.file == nil, "the others", "the others or the file"))
			if err := settings.Supported(family); err != nil {
				text, header = shell.Sentences(err.Error()), nil
			}
			summary.Set(text, widgets.Muted)
			table.Set(header, rows)
			shell.ScrollTo(scroll, scroll.Offset)
		},
	}
}

// compareRows gives choices by their short names, so that twenty columns fit.
func compareRows(family *protocol.Family, boards []settings.Board, file *settings.File, onlyOdd bool) (header []string, rows [][]widgets.Cell, odd int) {
	header = []string{"Setting"}
	if file != nil {
		header = append(header, "File")
	}
	for _, board := range boards {
		header = append(header, fmt.Sprintf("ID %d", board.ID))
	}
	usual := settings.Usual(boards)
	for _, s := range family.Settings {
		row, before := widgets.Cells(s.Label+either(s.Scale.Unit == "", "", ", "+string(s.Scale.Unit))), odd
		if file != nil {
			value, named := file.Shared[s.Key]
			row = append(row, widgets.Cell{Text: either(named, s.Text(value), ""), Tone: widgets.Muted})
		}
		for _, board := range boards {
			value, has := board.Values[s.Key]
			cell := widgets.Cell{Text: either(has, s.Text(value), "")}
			if value != usual[s.Key] {
				cell.Tone = widgets.Warning
			}
			if file != nil {
				if wanted, named := file.For(board.ID)[s.Key]; named && wanted != value {
					cell.Tone = widgets.Accent
				}
			}
			if cell.Tone != widgets.Plain {
				cell.Text, odd = "*"+cell.Text, odd+1
			}
			row = append(row, cell)
		}
		if !onlyOdd || odd > before {
			rows = append(rows, row)
		}
	}
	return header, rows, odd
}
