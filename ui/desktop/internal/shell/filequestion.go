package shell

import (
	"cmp"
	"context"
	"errors"
	"os"
	"packwright/app/prefs"
	"packwright/internal/app/userfile"
	"packwright/internal/app/userpath"
	"packwright/internal/system/chooser"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
)

// fileQuestion asks for one file: in the system's dialog, or else at the prompt.
type fileQuestion struct {
	*Files
	title, verb string
	// subject is "" for the connected pack.
	subject string
	// name is the suggestion for a file to save, and "" for one to open.
	name      string
	extension string
	extras    []fyne.CanvasObject
	use       func(path string)
	// form is the prompt, or the extras alone. It stays open until there is a usable path,
	// so that nothing typed is lost.
	form *Dialog
}

func (q *fileQuestion) saves() bool { return q.name != "" }

func (q *fileQuestion) open(title string, body []fyne.CanvasObject, answer *widgets.Button) *Dialog {
	return q.dialogs.OpenDialogAbout(cmp.Or(q.subject, q.dialogs.subject()), title, body, answer)
}

func (q *fileQuestion) ask() {
	switch {
	case q.system.Choose == nil:
		q.prompt()
	case len(q.extras) == 0:
		q.choose()
	default: // the system's dialog has no room for fields of ours
		q.form = q.open(q.title, q.extras, Usual(q.verb+"…", q.choose))
		q.startInFirstField()
	}
}

func (q *fileQuestion) startInFirstField() {
	row, ok := q.extras[0].(*fyne.Container)
	if !ok {
		return
	}
	if entry := firstEntry(row); entry != nil {
		if entry.OnSubmitted == nil {
			entry.OnSubmitted = func(string) { q.choose() }
		}
		q.form.Focus(entry)
	}
}

func firstEntry(within *fyne.Container) *widgets.Entry {
	for _, object := range within.Objects {
		switch object := object.(type) {
		case *widgets.Entry:
			return object
		case *fyne.Container:
			if entry := firstEntry(object); entry != nil {
				return entry
			}
		}
	}
	return nil
}

// step runs work off the window's thread, one at a time. If the form is cancelled meanwhile, that is the end.
func (q *fileQuestion) step(work func(ctx context.Context) (then func())) {
	if q.waiting {
		q.status.Tell(widgets.Warning, "A file is already being asked for. Finish or cancel that first.")
		return
	}
	q.waiting = true
	q.loop.Background(func(ctx context.Context) func() {
		then := work(ctx)
		return func() {
			q.waiting = false
			if q.form == nil || slices.Contains(q.dialogs.open, q.form) {
				then()
			}
		}
	})
}

func (q *fileQuestion) choose() {
	request := chooser.Request{Title: q.title, Name: q.name, Kind: kindOf(q.extension)}
	last := q.program.prefs.Folder
	q.step(func(ctx context.Context) func() {
		request.Folder = startFolder(last)
		path, err := q.system.Choose(ctx, request)
		return func() {
			switch {
			case err == nil:
				q.check(path, path)
			case !errors.Is(err, chooser.ErrCancelled):
				q.program.log.Print("No file dialog: ", err)
				q.system.Choose = nil
				q.closeForm()
				q.prompt()
			}
		}
	})
}

func kindOf(extension string) chooser.Kind {
	label := "Files"
	switch extension {
	case ".json":
		label = "Settings files"
	case ".csv":
		label = "CSV files"
	case ".html":
		label = "Reports"
	case ".txt":
		label = "Text files"
	}
	return chooser.Kind{Label: label, Extension: extension}
}

// startFolder is the last one used, unless it has gone, as a memory stick's does.
func startFolder(last string) string {
	home, _ := os.UserHomeDir() // without one, the working folder will do
	for _, folder := range []string{last, filepath.Join(home, "Documents")} {
		if info, err := os.Stat(folder); err == nil && info.IsDir() {
			return folder
		}
	}
	return home
}

// check goes on with a path if it is usable. confirmed is a path that the user has already agreed to replace.
func (q *fileQuestion) check(path, confirmed string) {
	q.step(func(context.Context) func() {
		path, exists, err := q.vet(path)
		return func() {
			switch {
			case err != nil && q.form != nil:
				q.form.ShowError(err)
			case err != nil:
				q.dialogs.Fail(q.title, err)
			case q.saves() && exists && path != confirmed:
				replace := Harmful("Replace", func() { q.finish(path) })
				body := []fyne.CanvasObject{Plain(path + " already exists.")}
				q.open("Replace the file?", body, replace).closeOn([]*widgets.Button{replace})
			default:
				q.finish(path)
			}
		}
	})
}

func (q *fileQuestion) vet(given string) (path string, exists bool, err error) {
	if !q.saves() {
		path, err = userpath.ToOpen(given)
		return path, true, err
	}
	path, err = userpath.ToSaveAs(given, q.extension)
	if err == nil {
		err = userfile.Check(q.program.home, path)
	}
	_, missing := os.Lstat(path)
	return path, missing == nil, err
}

func (q *fileQuestion) finish(path string) {
	q.closeForm()
	path = filepath.Clean(path)
	q.program.Remember(func(p *prefs.Prefs) { p.Folder = filepath.Dir(path) })
	q.use(path)
}

func (q *fileQuestion) closeForm() {
	if q.form != nil {
		q.form.Dismiss()
		q.form = nil
	}
}
