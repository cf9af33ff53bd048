package shell

import (
	"context"
	"packwright/internal/app/userpath"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	fynedialog "fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
)

// prompt has the path typed. Fyne's own dialogs only help to find one: they cannot be
// worked from the keyboard, and the one for saving empties the chosen file at once.
func (q *fileQuestion) prompt() {
	last := q.program.prefs.Folder
	q.step(func(context.Context) func() {
		folder := startFolder(last)
		return func() { q.showPrompt(folder) }
	})
}

func (q *fileQuestion) showPrompt(folder string) {
	entry := widgets.NewEntry(userpath.Typed(q.name, folder))
	accept := func() { q.check(userpath.Typed(entry.Text, folder), "") }
	entry.OnSubmitted = func(string) { accept() }
	row := Field("File", entry)
	row.Add(widgets.NewButton("Browse…", func() { q.browse(entry, folder) }))
	q.form = q.open(q.title, slices.Concat([]fyne.CanvasObject{row}, q.extras), Usual(q.verb, accept))
	q.form.Focus(entry)
}

func (q *fileQuestion) browse(entry *widgets.Entry, folder string) {
	picker := q.picker(entry)
	if start, err := storage.ListerForURI(storage.NewFileURI(folder)); err == nil {
		picker.SetLocation(start)
	}
	d := &Dialog{Dismiss: picker.Hide, stock: true}
	picker.SetOnClosed(func() {
		q.dialogs.remove(d)
		q.frame.Canvas().Focus(entry)
	})
	q.dialogs.open = append(q.dialogs.open, d)
	picker.SetView(fynedialog.ListView)
	picker.Show()
	picker.Resize(q.frame.Canvas().Size().SubtractWidthHeight(160, 80))
}

func (q *fileQuestion) picker(entry *widgets.Entry) *fynedialog.FileDialog {
	if q.saves() {
		return fynedialog.NewFolderOpen(func(folder fyne.ListableURI, _ error) {
			if folder != nil {
				entry.SetText(filepath.Join(folder.Path(), filepath.Base(entry.Text)))
			}
		}, q.frame)
	}
	return fynedialog.NewFileOpen(func(file fyne.URIReadCloser, _ error) {
		if file != nil {
			_ = file.Close() // only its path is wanted
			entry.SetText(filepath.FromSlash(file.URI().Path()))
		}
	}, q.frame)
}
