package desktop

import (
	"errors"
	"fmt"
	"os"
	"packwright/app/prefs"
	"packwright/app/textfile"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	fynedialog "fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
)

// Fyne's own dialogs cannot be worked from the keyboard, and its save dialog
// empties the chosen file at once. So a path is typed, and they only help to find one.

// fieldNameWidth lines up the fields of a file dialog.
const fieldNameWidth = 76

func (w *Window) folder() string {
	if info, err := os.Stat(w.prefs.Folder); err == nil && info.IsDir() {
		return w.prefs.Folder
	}
	dir, _ := os.UserHomeDir() // without one, the working folder will do
	return dir
}

// askToOpen asks for an existing file.
func (w *Window) askToOpen(title, verb string, use func(path string)) {
	entry := widgets.NewEntry(w.folder() + string(filepath.Separator))
	browse := func() {
		w.browse(entry, fynedialog.NewFileOpen(func(file fyne.URIReadCloser, _ error) {
			if file != nil {
				_ = file.Close() // only its path is wanted
				entry.SetText(filepath.FromSlash(file.URI().Path()))
			}
		}, w.frame))
	}
	w.askPath(title, verb, entry, browse, nil, func(path string) (string, error) {
		info, err := os.Stat(path)
		if err != nil {
			return "", fmt.Errorf("cannot open %s: %w; check the name", path, textfile.Cause(err))
		}
		if info.IsDir() {
			return "", errors.New("that is a folder; add the file's name, or use Browse")
		}
		return path, nil
	}, use)
}

// askToSave asks for a path, and asks again before one that exists. Nothing is opened.
func (w *Window) askToSave(title, verb, name string, extras []fyne.CanvasObject, use func(path string)) {
	entry := widgets.NewEntry(filepath.Join(w.folder(), name))
	browse := func() {
		w.browse(entry, fynedialog.NewFolderOpen(func(folder fyne.ListableURI, _ error) {
			if folder != nil {
				entry.SetText(filepath.Join(folder.Path(), filepath.Base(entry.Text)))
			}
		}, w.frame))
	}
	w.askPath(title, verb, entry, browse, extras, func(path string) (string, error) {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return "", errors.New("that is a folder; add a name for the file")
		}
		if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
			return "", fmt.Errorf("there is no folder %s; pick another", filepath.Dir(path))
		}
		if filepath.Ext(path) == "" {
			path += filepath.Ext(name)
		}
		return path, nil
	}, func(path string) {
		if _, err := os.Lstat(path); err != nil {
			use(path)
			return
		}
		w.ask("Replace the file?", []fyne.CanvasObject{plain(path + " already exists.")}, harmful("Replace", func() { use(path) }))
	})
}

func (w *Window) askPath(title, verb string, entry *widgets.Entry, browse func(), extras []fyne.CanvasObject, vet func(string) (string, error), use func(string)) {
	var d *dialog
	accept := func() {
		path, err := vet(w.resolve(entry.Text))
		if err != nil {
			d.object(err)
			return
		}
		d.dismiss()
		w.remember(func(p *prefs.Prefs) { p.Folder = filepath.Dir(path) })
		use(path)
	}
	entry.OnSubmitted = func(string) { accept() }
	row := widgets.Row(widgets.Wide(fieldNameWidth, label("File")), widgets.Grow(entry), widgets.NewButton("Browse…", browse))
	d = w.open(title, slices.Concat([]fyne.CanvasObject{row}, extras), usual(verb, accept))
	w.frame.Canvas().Focus(entry)
}

// resolve takes a path as it is pasted, in quotes, or typed, relative to the last folder.
func (w *Window) resolve(text string) string {
	path := strings.Trim(text, "\"' \t")
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		dir, _ := os.UserHomeDir()
		return filepath.Join(dir, rest)
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(w.folder(), path)
}

func (w *Window) browse(entry *widgets.Entry, picker *fynedialog.FileDialog) {
	if start, err := storage.ListerForURI(storage.NewFileURI(w.folder())); err == nil {
		picker.SetLocation(start)
	}
	d := &dialog{dismiss: picker.Hide, borrowed: true}
	picker.SetOnClosed(func() {
		w.dialogs = slices.DeleteFunc(w.dialogs, func(other *dialog) bool { return other == d })
		w.frame.Canvas().Focus(entry)
	})
	w.dialogs = append(w.dialogs, d)
	picker.SetView(fynedialog.ListView)
	picker.Show()
	picker.Resize(w.frame.Canvas().Size().SubtractWidthHeight(160, 80))
}

// saveAs asks for a path and saves data there, whole or not at all.
func (w *Window) saveAs(title, name string, extras []fyne.CanvasObject, data func() ([]byte, error), saved func(path string)) {
	w.askToSave(title, "Save", name, extras, func(path string) {
		content, err := data()
		if err == nil {
			err = textfile.Save(path, content)
		}
		if err != nil {
			w.fail("Not saved", err)
			return
		}
		if w.tell(widgets.Good, "Saved "+path); saved != nil {
			saved(path)
		}
	})
}
