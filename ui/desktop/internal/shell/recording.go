package shell

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/app/record"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// Recording is the CSV recording in progress, if there is one.
type Recording struct {
	session  *Session
	program  *Program
	files    *Files
	status   *StatusLine
	dialogs  *Dialogs
	recorder *record.Recorder
}

// IsRecording reports whether there is one.
func (r *Recording) IsRecording() bool { return r.recorder != nil }

// CloseRecording closes any recording, and tells nobody.
func (r *Recording) CloseRecording() error {
	recorder := r.recorder
	if recorder == nil {
		return nil
	}
	r.recorder = nil
	return recorder.Stop()
}

// ToggleRecording asks for a file to record to, or ends the recording.
func (r *Recording) ToggleRecording() {
	if r.recorder != nil {
		r.finish()
		return
	}
	live := r.session.view.Live
	if live == nil {
		r.status.Tell(widgets.Warning, "No pack is connected, so there is nothing to record.")
		return
	}
	name := live.Conn.Family.Name
	if r.session.view.Demo {
		name = "demo"
	}
	each := widgets.NewCheck("Every reading, rather than one a second", false, nil)
	extras := []fyne.CanvasObject{each, r.files.DecimalCommaCheck()}
	r.files.AskToSave("Record readings", "Record", FileName(name, ".csv"), extras, func(path string) {
		options := record.Options{DecimalComma: r.program.prefs.DecimalComma, Overwrite: true}
		if !each.Checked {
			options.Every = record.DefaultEvery
		}
		recorder, err := record.Start(path, live.Conn.Family, live.Monitor.Subscribe(), options)
		if err != nil {
			r.dialogs.Fail("Not recording", err)
			return
		}
		r.recorder = recorder
		r.status.Tell(widgets.Good, "Recording to "+path)
	})
}

// CheckRecording notices at once a recording that has ended by itself: a full disk, or Disconnect.
func (r *Recording) CheckRecording() {
	if r.recorder == nil {
		return
	}
	select {
	case <-r.recorder.Done():
		r.finish()
	default:
	}
}

func (r *Recording) finish() {
	recorder := r.recorder
	if err := r.CloseRecording(); err != nil {
		r.dialogs.Fail("The recording has stopped", err)
		return
	}
	r.status.Tell(widgets.Good, fmt.Sprintf("Recorded %s in %s", phrase.Count(recorder.Rows(), "row"), recorder.Path()))
}
