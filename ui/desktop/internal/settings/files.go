package settings

import (
	"context"
	"fmt"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
)

// Load puts a file into the form. Nothing is written until the user says so.
func (t *Tab) Load() { t.host.AskToOpen("Load a settings file", "Load", ".json", t.LoadPath) }

// LoadPath is Load for a file that is already known.
func (t *Tab) LoadPath(path string) {
	t.host.Background(func(context.Context) func() {
		file, err := settings.Load(path)
		return func() { t.loaded(path, file, err) }
	})
}

func (t *Tab) loaded(path string, file settings.File, err error) {
	host := t.host
	if err == nil && host.View().Live != nil {
		err = file.Fits(host.View().Family)
	}
	if err != nil {
		host.Fail("File not loaded", err)
		return
	}
	take := func() {
		draft := t.use(file.Family)
		draft.DropEdits()
		draft.File, t.fileName = &file, filepath.Base(path)
		host.Tell(widgets.Good, fmt.Sprintf("Loaded %s into the form. Nothing has been written", t.fileName))
		if file.NoteGuessed {
			const guessed = "It is not Unicode, so accents in its note may be wrong; the settings are not affected"
			host.Tell(widgets.Warning, fmt.Sprintf("Loaded %s. %s", t.fileName, guessed))
		}
		host.GoTo(shell.ToForm)
	}
	draft := t.drafts[t.keyOf(file.Family)]
	if draft == nil || draft.Edits() == 0 || t.saved {
		take()
		return
	}
	loss := shell.Plain("Loading the file drops " + phrase.Count(draft.Edits(), "typed value") + ".")
	host.Ask("Replace the edits?", []fyne.CanvasObject{loss}, shell.Harmful("Load", take))
}

// Save saves what the boards hold, read afresh, and the form's changes if they are wanted.
func (t *Tab) Save() {
	host, live := t.host, t.host.View().Live
	if live != nil {
		t.use(live.Conn.Family)
	}
	if t.draft == nil || live == nil && t.draft.Empty() {
		host.Tell(widgets.Warning, "No pack is connected, so there are no settings to save.")
		return
	}
	draft := t.draft
	if err := settings.Supported(draft.Family); err != nil {
		host.Tell(widgets.Warning, err.Error())
		return
	}
	note := widgets.NewEntry("")
	withEdits := widgets.NewCheck("Include the changes in the form that are not written yet", !draft.Empty(), nil)
	extras := []fyne.CanvasObject{shell.Field("Note", note)}
	if live != nil && !draft.Empty() {
		extras = append(extras, withEdits)
	}
	host.AskToSave("Save the settings", "Save", shell.FileName(draft.Family.Name, ".json"), extras, func(path string) {
		finish := func(file settings.File) {
			if err := t.saveFile(path, file, withEdits.Checked); err != nil {
				host.Fail("Not saved", err)
			}
		}
		if live == nil {
			finish(settings.File{Note: note.Text})
			return
		}
		text := note.Text
		host.RunOn(settings.Job{Conn: live.Conn, Network: true}, "Reading the settings", "Not saved", func(ctx context.Context, job settings.Job) (func(), error) {
			boards, err := settings.Read(ctx, job.Conn, job.Targets(job.Conn.IDs()), job.Progress)
			if err != nil {
				return nil, err
			}
			return func() { finish(settings.FileOf(draft.Family, boards, text)) }, nil
		})
	})
}

func (t *Tab) saveFile(path string, file settings.File, withEdits bool) (err error) {
	if withEdits {
		if err := t.invalid(); err != nil {
			return err
		}
		if file, err = t.draft.Over(file); err != nil {
			return err
		}
		file.SavedAt, file.Serials = time.Time{}, nil // it no longer says what those boards held
	}
	t.host.SaveFile(path, file.Encode(), func(string) { t.saved = t.saved || withEdits })
	return nil
}
