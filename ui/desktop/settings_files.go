package desktop

import (
	"context"
	"fmt"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
)

// load puts a file into the form. Nothing is written until the user says so.
func (t *settingsTab) load() {
	w := t.w
	w.askToOpen("Load a settings file", "Load", func(path string) {
		file, err := settings.Load(path)
		if err == nil && w.view.Live != nil {
			err = file.Fits(w.view.Family)
		}
		if err != nil {
			w.fail("File not loaded", err)
			return
		}
		take := func() {
			draft := t.use(file.Family)
			draft.DropEdits()
			draft.File, t.fileName = &file, filepath.Base(path)
			w.tell(widgets.Good, fmt.Sprintf("Loaded %s into the form. Nothing has been written", t.fileName))
			if file.NoteGuessed {
				w.tell(widgets.Warning, fmt.Sprintf("Loaded %s. It is not Unicode, so accents in its note may be wrong; the settings are not affected", t.fileName))
			}
			w.goTo(toForm)
		}
		if draft := t.drafts[t.keyOf(file.Family)]; draft != nil && draft.Edits() > 0 && !t.saved {
			w.ask("Replace the edits?", []fyne.CanvasObject{plain("Loading the file drops " + phrase.Count(draft.Edits(), "typed value") + ".")}, harmful("Load", take))
		} else {
			take()
		}
	})
}

// save saves what the boards hold, read afresh, and the form's changes if they are wanted.
func (t *settingsTab) save() {
	w, live := t.w, t.w.view.Live
	if live != nil {
		t.use(live.Conn.Family)
	}
	if t.draft == nil || live == nil && t.draft.Empty() {
		w.tell(widgets.Warning, "No pack is connected, so there are no settings to save.")
		return
	}
	draft := t.draft
	if err := settings.Supported(draft.Family); err != nil {
		w.tell(widgets.Warning, err.Error())
		return
	}
	note := widgets.NewEntry("")
	withEdits := widgets.NewCheck("Include the changes in the form that are not written yet", !draft.Empty(), nil)
	extras := []fyne.CanvasObject{widgets.Row(widgets.Wide(fieldNameWidth, label("Note")), widgets.Grow(note))}
	if live != nil && !draft.Empty() {
		extras = append(extras, withEdits)
	}
	w.askToSave("Save the settings", "Save", fileName(draft.Family.Name, ".json"), extras, func(path string) {
		finish := func(file settings.File) {
			if err := t.saveFile(path, file, withEdits.Checked); err != nil {
				w.fail("Not saved", err)
			}
		}
		if live == nil {
			finish(settings.File{Note: note.Text})
			return
		}
		text := note.Text
		w.runOn(settings.Job{Conn: live.Conn, Network: true}, "Reading the settings", "Not saved", func(ctx context.Context, job settings.Job) (func(), error) {
			boards, err := settings.Read(ctx, job.Conn, job.Targets(job.Conn.IDs()), job.Progress)
			if err != nil {
				return nil, err
			}
			return func() { finish(settings.FileOf(draft.Family, boards, text)) }, nil
		})
	})
}

func (t *settingsTab) saveFile(path string, file settings.File, withEdits bool) (err error) {
	if withEdits {
		if err := t.invalid(); err != nil {
			return err
		}
		if file, err = t.draft.Over(file); err != nil {
			return err
		}
		file.SavedAt, file.Serials = time.Time{}, nil // it no longer says what those boards held
	}
	if err := file.Save(path); err != nil {
		return err
	}
	t.saved = t.saved || withEdits
	t.w.tell(widgets.Good, "Saved "+path)
	return nil
}
