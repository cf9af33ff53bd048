package desktop

import (
	"net/url"
	"packwright/app/logfile"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
)

const noProtection = "Packwright is no protection device: it never disconnects a pack."

func (w *Window) showAbout() {
	w.ask("Packwright "+w.config.Version, []fyne.CanvasObject{
		plain("A configurator for battery management boards on a serial port."),
		widgets.NewNotice(noProtection+" It has been tested against simulated and emulated boards, and against no real one.", widgets.Warning),
		muted("Backups, the journal and the log are in " + string(w.config.Home)),
	})
}

func (w *Window) showKeys() {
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
	w.ask("Keyboard", []fyne.CanvasObject{table})
}

func (w *Window) showLog(title, path string) {
	lines := strings.FieldsFunc(strings.ReplaceAll(logfile.Tail(path), "\t", "  "), func(r rune) bool { return r == '\n' })
	list := widgets.NewLines("Nothing so far.", func() int { return len(lines) }, func(p *widgets.Painter, i int, area widgets.Rect) {
		p.Text(lines[i], area.X, area.MidY(), widgets.Style{Size: widgets.SmallText, Width: area.W})
	})
	list.Least.Height = 300
	w.ask(title, []fyne.CanvasObject{muted(path), list}, widgets.NewButton("Open the folder", func() { w.openFile(filepath.Dir(path)) })).cancel.SetText("Close")
}

// openFile hands a file or folder to the system's own program for it.
func (w *Window) openFile(path string) {
	address := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if err := w.app.OpenURL(address); err != nil {
		w.tell(widgets.Warning, "The system has no program to open "+path)
	}
}
