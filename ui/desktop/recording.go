package desktop

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/app/prefs"
	"packwright/app/record"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

// recording is the CSV recording in progress, if there is one.
type recording struct{ recorder *record.Recorder }

func (r *recording) stop() error {
	if r.recorder == nil {
		return nil
	}
	defer func() { r.recorder = nil }()
	return r.recorder.Stop()
}

// fileName suggests a name that says what a file is and when it was made.
func fileName(what, extension string) string {
	return fmt.Sprintf("%s-%s%s", what, time.Now().Format("2006-01-02-1504"), extension)
}

func (w *Window) decimalCommaCheck() *widgets.Check {
	return widgets.NewCheck("Semicolons and decimal commas, for a spreadsheet that expects them", w.prefs.DecimalComma,
		func(comma bool) { w.remember(func(p *prefs.Prefs) { p.DecimalComma = comma }) })
}

func (w *Window) toggleRecording() {
	if w.recording.recorder != nil {
		w.endRecording()
		return
	}
	live := w.view.Live
	if live == nil {
		w.tell(widgets.Warning, "No pack is connected, so there is nothing to record.")
		return
	}
	each := widgets.NewCheck("Every reading, rather than one a second", false, nil)
	name := fileName(either(w.link.demo.Load(), "demo", live.Conn.Family.Name), ".csv")
	w.askToSave("Record readings", "Record", name, []fyne.CanvasObject{each, w.decimalCommaCheck()}, func(path string) {
		options := record.Options{Every: either(each.Checked, 0, record.DefaultEvery), DecimalComma: w.prefs.DecimalComma, Overwrite: true}
		recorder, err := record.Start(path, live.Conn.Family, live.Monitor.Subscribe(), options)
		if err != nil {
			w.fail("Not recording", err)
			return
		}
		w.recording.recorder = recorder
		w.tell(widgets.Good, "Recording to "+path)
	})
}

// checkRecording notices at once a recording that has ended by itself: a full disk, or Disconnect.
func (w *Window) checkRecording() {
	if w.recording.recorder == nil {
		return
	}
	select {
	case <-w.recording.recorder.Done():
		w.endRecording()
	default:
	}
}

func (w *Window) endRecording() {
	recorder := w.recording.recorder
	if err := w.recording.stop(); err != nil {
		w.fail("The recording has stopped", err)
		return
	}
	w.tell(widgets.Good, fmt.Sprintf("Recorded %s in %s", phrase.Count(recorder.Rows(), "row"), recorder.Path()))
}
