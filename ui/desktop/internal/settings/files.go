package settings

import (
	"context"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/form"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
)

// Load asks for a settings file, and goes on to [Tab.LoadPath].
func (t *Tab) Load() { t.host.AskToOpen("Load a settings file", "Load", ".json", t.LoadPath) }

// LoadPath puts a file into the form. Nothing is written until the user says so.
func (t *Tab) LoadPath(path string) {
	family := t.host.View().Family
	t.host.Run("Loading the file", "File not loaded", func(context.Context, *shell.Progress) (func(), error) {
		file, err := settings.Load(path)
		if err == nil && family != nil {
			err = file.Fits(family)
		}
		if err != nil {
			return nil, err
		}
		return func() { t.offerFile(file, filepath.Base(path)) }, nil
	})
}

func (t *Tab) offerFile(file settings.File, name string) {
	draft := t.draftOf(file.Family)
	take := func() {
		draft.DropEdits()
		draft.File, draft.fileName, t.last = &file, name, file.Family
		if file.NoteGuessed {
			t.host.Tell(widgets.Warning, "Loaded "+name+". It is not Unicode, so accents in its note may be wrong; "+
				"the settings are not affected")
		} else {
			t.host.Tell(widgets.Good, "Loaded "+name+" into the form. Nothing has been written")
		}
		t.host.GoTo(shell.ToForm)
	}
	if !draft.unsaved() {
		take()
		return
	}
	loss := shell.Plain("Loading the file drops " + phrase.Count(draft.Edits(), "typed value") + ".")
	t.host.Ask("Replace the edits?", []fyne.CanvasObject{loss}, shell.Harmful("Load", take))
}

// Save saves what the boards hold, read afresh, and the form's changes if they are wanted.
func (t *Tab) Save() {
	v, draft := t.host.View(), t.draft()
	if draft == nil || v.Live == nil && draft.Empty() {
		t.host.Tell(widgets.Warning, "No pack is connected, so there are no settings to save.")
		return
	}
	if err := settings.Supported(draft.Family); err != nil {
		t.host.Tell(widgets.Warning, err.Error())
		return
	}
	job := settings.Job{Home: v.Home}
	note := widgets.NewEntry("")
	withEdits := widgets.NewCheck("Include the changes in the form that are not written yet", !draft.Empty(), nil)
	extras := []fyne.CanvasObject{shell.Field("Note", note)}
	if v.Live != nil {
		job.Conn, job.Network = v.Live.Conn, true
		if !draft.Empty() {
			extras = append(extras, withEdits)
		}
	}
	name := shell.FileName(draft.Family.Name, ".json")
	t.host.AskToSave("Save the settings", "Save", name, extras, func(path string) {
		t.save(job, draft, withEdits.Checked, path, note.Text)
	})
}

func (t *Tab) save(job settings.Job, draft *draft, withEdits bool, path, note string) {
	var edits *settings.Draft
	if withEdits {
		edits = draft.Clone()
		if err := form.Check(edits, t.board()); err != nil {
			t.host.Fail("Not saved", err)
			return
		}
	}
	work := func(ctx context.Context, job settings.Job) (func(), error) {
		saved, err := form.Save(ctx, job, edits, path, note)
		if err != nil {
			return nil, err
		}
		return func() {
			if withEdits {
				draft.saved = edits
			}
			lines, tone := []string{"Saved " + path + "." + saved.Note()}, widgets.Good
			if len(saved.LeftOut) > 0 {
				lines, tone = append(lines, saved.LeftOut...), widgets.Warning
			}
			t.host.Tell(tone, strings.Join(lines, "\n"))
		}, nil
	}
	t.host.ReadOn(job, "Saving the settings", "Not saved", work)
}
