package desktop

import (
	"context"
	"packwright/internal/app/filekind"
	"packwright/ui/desktop/widgets"
	"path/filepath"

	"fyne.io/fyne/v2"
)

// openDropped opens a settings file or a recording that was dropped on the window.
func (w *Window) openDropped(_ fyne.Position, items []fyne.URI) {
	if w.shell.Asking() {
		w.shell.Tell(widgets.Warning, "Answer the question first, then drop the file again.")
		return
	}
	if len(items) != 1 {
		w.shell.Tell(widgets.Warning, "Drop one file at a time.")
		return
	}
	path := filepath.FromSlash(items[0].Path())
	w.shell.Background(func(context.Context) func() {
		kind, err := filekind.Of(path)
		return func() {
			switch {
			case err != nil:
				w.shell.Fail("File not opened", err)
			case kind == filekind.Settings:
				w.settings.LoadPath(path)
			default:
				w.live.ShowRecording(path)
			}
		}
	})
}
