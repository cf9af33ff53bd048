package shell

import (
	"context"
	"fmt"
	"packwright/app/phrase"
	"packwright/app/record"
	"packwright/internal/app/userfile"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// Recording is the CSV recording in progress, if there is one.
type Recording struct {
	loop     *Loop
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
		r.start(path, options)
	})
}

func (r *Recording) start(path string, options record.Options) {
	live := r.session.view.Live
	if live == nil {
		r.status.Tell(widgets.Warning, "The pack was disconnected meanwhile, so there is nothing to record.")
		return
	}
	r.loop.Background(func(context.Context) func() {
		var recorder *record.Recorder
		result, err := userfile.Replace(r.program.home, path, func() (err error) {
			recorder, err = record.Start(path, live.Conn.Family, live.Monitor.Subscribe(), options)
			return err
		})
		if err != nil {
			return func() { r.dialogs.Fail("Not recording", err) }
		}
		return func() {
			if r.recorder != nil { // another was started while a slow disk held this one up
				r.finish()
			}
			r.recorder = recorder
			r.status.Tell(widgets.Good, withKept("Recording to "+path, result))
		}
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
	r.recorder = nil
	r.loop.Background(func(context.Context) func() {
		if err := recorder.Stop(); err != nil {
			return func() { r.dialogs.Fail("The recording has stopped", err) }
		}
		done := fmt.Sprintf("Recorded %s in %s", phrase.Count(recorder.Rows(), "row"), recorder.Path())
		return func() { r.status.Tell(widgets.Good, done) }
	})
}
