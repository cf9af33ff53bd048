package shell

import (
	"errors"
	"fmt"
	"net/url"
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

// Files asks for files, and opens and saves them.
type Files struct {
	app     fyne.App
	frame   fyne.Window
	program *Program
	status  *StatusLine
	dialogs *Dialogs
}

func (f *Files) folder() string {
	if info, err := os.Stat(f.program.prefs.Folder); err == nil && info.IsDir() {
		return f.program.prefs.Folder
	}
	dir, _ := os.UserHomeDir() // without one, the working folder will do
	return dir
}

// AskToOpen asks for an existing file.
func (f *Files) AskToOpen(title, verb string, use func(path string)) {
	entry := widgets.NewEntry(f.folder() + string(filepath.Separator))
	browse := func() {
		f.browse(entry, fynedialog.NewFileOpen(func(file fyne.URIReadCloser, _ error) {
			if file != nil {
				_ = file.Close() // only its path is wanted
				entry.SetText(filepath.FromSlash(file.URI().Path()))
			}
		}, f.frame))
	}
	f.askPath(title, verb, entry, browse, nil, func(path string) (string, error) {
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

// AskToSave asks for a path, and asks again before one that exists. Nothing is opened.
func (f *Files) AskToSave(title, verb, name string, extras []fyne.CanvasObject, use func(path string)) {
	entry := widgets.NewEntry(filepath.Join(f.folder(), name))
	browse := func() {
		f.browse(entry, fynedialog.NewFolderOpen(func(folder fyne.ListableURI, _ error) {
			if folder != nil {
				entry.SetText(filepath.Join(folder.Path(), filepath.Base(entry.Text)))
			}
		}, f.frame))
	}
	f.askPath(title, verb, entry, browse, extras, func(path string) (string, error) {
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
		replace := Harmful("Replace", func() { use(path) })
		f.dialogs.Ask("Replace the file?", []fyne.CanvasObject{Plain(path + " already exists.")}, replace)
	})
}

func (f *Files) askPath(
	title, verb string, entry *widgets.Entry, browse func(), extras []fyne.CanvasObject,
	vet func(string) (string, error), use func(string),
) {
	var d *Dialog
	accept := func() {
		path, err := vet(f.ResolvePath(entry.Text))
		if err != nil {
			d.ShowError(err)
			return
		}
		d.Dismiss()
		f.program.Remember(func(p *prefs.Prefs) { p.Folder = filepath.Dir(path) })
		use(path)
	}
	entry.OnSubmitted = func(string) { accept() }
	row := Field("File", entry)
	row.Add(widgets.NewButton("Browse…", browse))
	d = f.dialogs.OpenDialog(title, slices.Concat([]fyne.CanvasObject{row}, extras), Usual(verb, accept))
	f.frame.Canvas().Focus(entry)
}

// ResolvePath takes a path as it is pasted, in quotes, or typed, relative to the last folder.
func (f *Files) ResolvePath(text string) string {
	path := strings.Trim(text, "\"' \t")
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		dir, _ := os.UserHomeDir()
		return filepath.Join(dir, rest)
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.folder(), path)
}

func (f *Files) browse(entry *widgets.Entry, picker *fynedialog.FileDialog) {
	if start, err := storage.ListerForURI(storage.NewFileURI(f.folder())); err == nil {
		picker.SetLocation(start)
	}
	d := &Dialog{Dismiss: picker.Hide, stock: true}
	picker.SetOnClosed(func() {
		f.dialogs.remove(d)
		f.frame.Canvas().Focus(entry)
	})
	f.dialogs.open = append(f.dialogs.open, d)
	picker.SetView(fynedialog.ListView)
	picker.Show()
	picker.Resize(f.frame.Canvas().Size().SubtractWidthHeight(160, 80))
}

// SaveAs asks for a path and saves data there, whole or not at all.
func (f *Files) SaveAs(
	title, name string, extras []fyne.CanvasObject, data func() ([]byte, error), saved func(path string),
) {
	f.AskToSave(title, "Save", name, extras, func(path string) {
		content, err := data()
		if err == nil {
			err = textfile.Save(path, content)
		}
		if err != nil {
			f.dialogs.Fail("Not saved", err)
			return
		}
		f.status.Tell(widgets.Good, "Saved "+path)
		if saved != nil {
			saved(path)
		}
	})
}

// OpenFile hands a file or folder to the system's own program for it.
func (f *Files) OpenFile(path string) {
	address := &url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if err := f.app.OpenURL(address); err != nil {
		f.status.Tell(widgets.Warning, "The system has no program to open "+path)
	}
}

// DecimalCommaCheck is the tick box for the form of a CSV file. It is remembered in the preferences.
func (f *Files) DecimalCommaCheck() *widgets.Check {
	const text = "Semicolons and decimal commas, for a spreadsheet that expects them"
	return widgets.NewCheck(text, f.program.prefs.DecimalComma, func(comma bool) {
		f.program.Remember(func(p *prefs.Prefs) { p.DecimalComma = comma })
	})
}
