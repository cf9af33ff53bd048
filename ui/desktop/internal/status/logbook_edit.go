package status

import (
	"context"
	"fmt"
	"packwright/app/phrase"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// subject names the chosen pack, which need not be the connected one.
func (l *logbookPage) subject() string {
	return phrase.Capital(logbook.Called(l.shown.family, visit.OneLine(l.shown.history.Pack.Name)))
}

func (l *logbookPage) askName() {
	pack := l.shown.history.Pack
	rename := func(book logbook.Book, text string) (string, error) {
		renamed, err := book.Rename(pack.Key, text)
		return "The pack is now called " + visit.Quote(renamed.Name) + ".", err
	}
	l.edit("Rename "+visit.Quote(pack.Name), "Its visits stay with it.", "Name", pack.Name, rename)
}

func (l *logbookPage) askBoards() {
	pack, family := l.shown.history.Pack, l.shown.family
	set := func(book logbook.Book, text string) (string, error) {
		boards, err := visit.ParseBoards(family, text)
		if err != nil {
			return "", err
		}
		_, err = book.SetBoards(pack.Key, boards)
		return fmt.Sprintf("%s has %s.", visit.Quote(pack.Name), family.Count(boards)), err
	}
	title := fmt.Sprintf("How many %s has %s?", family.Nouns(), visit.Quote(pack.Name))
	about := "An inspection fails if fewer answer. Lower the number only if the pack has been rebuilt."
	l.edit(title, about, "Boards", fmt.Sprint(pack.Boards), set)
}

// edit asks for one text. save runs off the window's thread, and the dialog stays open if it fails.
func (l *logbookPage) edit(title, about, label, text string, save func(logbook.Book, string) (string, error)) {
	book, entry := logbook.Open(l.shown.home), widgets.NewEntry(text)
	var dialog *shell.Dialog
	accept := func() {
		typed := entry.Text
		l.host.Background(func(context.Context) func() {
			result, err := save(book, typed)
			if err != nil {
				return func() { dialog.ShowError(err) }
			}
			return func() {
				dialog.Dismiss()
				l.host.Tell(widgets.Good, result)
				l.namer.again()
			}
		})
	}
	entry.OnSubmitted = func(string) { accept() }
	body := []fyne.CanvasObject{shell.Muted(about), shell.Field(label, entry)}
	dialog = l.host.OpenDialogAbout(l.subject(), title, body, shell.Usual("Save", accept))
	dialog.Focus(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (l *logbookPage) saveReport() {
	chosen, shown := l.chosenVisit(), l.shown
	if chosen == nil {
		return
	}
	name := "report-" + chosen.Time.Local().Format("2006-01-02-1504") + ".html"
	l.host.AskToSaveAbout(l.subject(), "Save the report of "+visit.When(chosen.Time), name, nil, func(path string) {
		l.host.Background(func(context.Context) func() {
			saved, err := visit.SaveReport(shown.home, shown.history, chosen.Number(), shown.demo, path)
			if err != nil {
				return func() { l.host.Fail("Not saved", err) }
			}
			return func() {
				l.host.Tell(widgets.Good, "Saved "+saved.Path+"."+saved.Note())
				l.host.OpenFile(saved.Path)
			}
		})
	})
}
