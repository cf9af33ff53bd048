package shell

import (
	"context"
	"errors"
	"net/url"
	"packwright/app/prefs"
	"packwright/internal/app/userfile"
	"packwright/internal/app/userpath"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
)

// Files asks for files, and opens and saves them. The disk is touched off the window's thread only.
type Files struct {
	app     fyne.App
	frame   fyne.Window
	system  System
	loop    *Loop
	program *Program
	status  *StatusLine
	dialogs *Dialogs
	// waiting is set while the system's dialog is open, or a path is being checked.
	waiting bool
}

// AskToOpen asks for an existing file. extension, such as ".csv", is the kind to show first; it may be "".
func (f *Files) AskToOpen(title, verb, extension string, use func(path string)) {
	(&fileQuestion{Files: f, title: title, verb: verb, extension: extension, use: use}).ask()
}

// AskToSave asks for a path that can be saved to, and asks again before one that exists.
// name is the suggestion, and extras are further fields to fill in.
func (f *Files) AskToSave(title, verb, name string, extras []fyne.CanvasObject, use func(path string)) {
	f.askToSave("", title, verb, name, extras, use)
}

// AskToSaveAbout is AskToSave for a file that is not about the connected pack.
func (f *Files) AskToSaveAbout(subject, title, name string, extras []fyne.CanvasObject, use func(path string)) {
	f.askToSave(subject, title, "Save", name, extras, use)
}

func (f *Files) askToSave(subject, title, verb, name string, extras []fyne.CanvasObject, use func(path string)) {
	q := fileQuestion{
		Files: f, subject: subject, title: title, verb: verb, name: name, extension: filepath.Ext(name),
		extras: extras, use: use,
	}
	q.ask()
}

// ResolvePath takes a path as it is pasted, in quotes, or typed, relative to the last folder.
func (f *Files) ResolvePath(text string) string { return userpath.Typed(text, f.program.prefs.Folder) }

// SaveAs asks for a path, and then saves the data there. subject is "" for the connected pack, and saved may be nil.
func (f *Files) SaveAs(
	subject, title, name string, extras []fyne.CanvasObject, data func() ([]byte, error), saved func(path string),
) {
	f.AskToSaveAbout(subject, title, name, extras, func(path string) {
		content, err := data()
		if err != nil {
			f.dialogs.Fail("Not saved", err)
			return
		}
		f.saveFile(path, content, saved)
	})
}

// saveFile saves content whole or not at all, keeps what it replaces, and says so.
func (f *Files) saveFile(path string, content []byte, saved func(path string)) {
	f.loop.Background(func(context.Context) func() {
		result, err := userfile.Save(f.program.home, path, content)
		if err != nil {
			return func() { f.dialogs.Fail("Not saved", err) }
		}
		return func() {
			f.status.Tell(widgets.Good, withKept("Saved "+path, result))
			if saved != nil {
				saved(path)
			}
		}
	})
}

func withKept(message string, result userfile.Saved) string {
	if result.Kept == "" {
		return message
	}
	return message + "." + result.Note()
}

// OpenFile hands a file or folder to the system's own program for it.
func (f *Files) OpenFile(path string) {
	f.loop.Background(func(context.Context) func() {
		err := errors.ErrUnsupported
		if f.system.Open != nil {
			err = f.system.Open(path)
		}
		return func() {
			if errors.Is(err, errors.ErrUnsupported) {
				rooted := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")
				err = f.app.OpenURL(&url.URL{Scheme: "file", Path: rooted})
			}
			if err != nil {
				f.status.Tell(widgets.Warning, "The system has no program to open "+path)
			}
		}
	})
}

// DecimalCommaCheck is the tick box for the form of a CSV file. It is remembered in the preferences.
func (f *Files) DecimalCommaCheck() *widgets.Check {
	const text = "Semicolons and decimal commas, for a spreadsheet that expects them"
	return widgets.NewCheck(text, f.program.prefs.DecimalComma, func(comma bool) {
		f.program.Remember(func(p *prefs.Prefs) { p.DecimalComma = comma })
	})
}
