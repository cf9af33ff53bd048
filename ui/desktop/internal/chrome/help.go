package chrome

import (
	"packwright/app/logfile"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
)

const (
	noProtection = "Packwright is no protection device: it never disconnects a pack."
	notTested    = "It has been tested against simulated and emulated boards, and against no real one."
)

// ShowAbout gives the version, and what Packwright cannot do.
func ShowAbout(host Host) {
	host.Ask("Packwright "+host.Version(), []fyne.CanvasObject{
		shell.Plain("A configurator for battery management boards on a serial port."),
		widgets.NewNotice(noProtection+" "+notTested, widgets.Warning),
		shell.Muted("Backups, the journal and the log are in " + string(host.OwnHome())),
	})
}

// ShowKeys lists the keys.
func ShowKeys(host Host) {
	table := widgets.NewTable()
	table.Set([]string{"Key", "Does"}, [][]widgets.Cell{
		widgets.Cells("Alt", "Opens the menu, which lists the other shortcuts"),
		widgets.Cells("Tab, Shift+Tab", "Next or previous field or button"),
		widgets.Cells("Enter, Space", "Presses a button; Space ticks a box"),
		widgets.Cells("Arrows", "Change a choice, open the port list, move a plot's cursor"),
		widgets.Cells("Page Up, Page Down", "Scroll; at the end of a wide table, sideways"),
		widgets.Cells("Escape", "Closes a dialog, or cancels the job in progress"),
		widgets.Cells("Ctrl+1 to Ctrl+4", "The tabs"),
		widgets.Cells("Ctrl+Page Down, Ctrl+Page Up", "The pages of a tab"),
		widgets.Cells("Ctrl+Down, Ctrl+Up", "Next or previous board"),
	})
	host.Ask("Keyboard", []fyne.CanvasObject{table})
}

// ShowLog shows the end of a log file.
func ShowLog(host Host, title, path string) {
	text := strings.ReplaceAll(logfile.Tail(path), "\t", "  ")
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
	drawLine := func(p *widgets.Painter, i int, area widgets.Rect) {
		p.Text(lines[i], area.X, area.MidY(), widgets.Style{Size: widgets.SmallText, Width: area.W})
	}
	list := widgets.NewLines("Nothing so far.", func() int { return len(lines) }, drawLine)
	list.Least.Height = 300
	folder := widgets.NewButton("Open the folder", func() { host.OpenFile(filepath.Dir(path)) })
	host.Ask(title, []fyne.CanvasObject{widgets.Row(widgets.Grow(shell.Muted(path)), folder), list})
}
