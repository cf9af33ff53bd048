package status

import (
	"context"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/station"
	"packwright/internal/app/inspection"
	"packwright/internal/app/logbook"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"time"

	"fyne.io/fyne/v2"
)

const aboutInspections = "An inspection watches the pack for a few seconds, then says what is wrong, where, and " +
	"what to check. It changes nothing on the boards, and is kept in the logbook. Give the chemistry to have " +
	"readings and thresholds checked against the cells' limits too."

// inspectionPage runs an inspection, lists its findings and saves the report.
type inspectionPage struct {
	host          Host
	page          *shell.Page
	form          *inspectionForm
	inspect, save *widgets.Button
	list          *findingList
	// done is the inspection on the page, or nil.
	done *inspection.Inspection
	// filed is told which pack's visit has been entered in the logbook, or amended there.
	filed func(logbook.Key)
}

func newInspectionPage(host Host) *inspectionPage {
	i := &inspectionPage{host: host, form: newInspectionForm(host), list: newFindingList(host, wideRow)}
	i.inspect, i.save = widgets.NewMainButton("Inspect", i.start), widgets.NewButton("Save report…", i.askToSave)
	recording := widgets.NewButton("Judge a recording…", i.askForRecording)
	i.list.set(shell.Muted(aboutInspections))
	i.page = &shell.Page{
		Title: "Inspection", Scroll: i.list.scroll, Offline: shell.Always,
		Object: widgets.Frame(i.form.object, i.list.scroll, nil),
		Tools:  widgets.Row(widgets.Spring(), i.inspect, recording, i.save),
		Watch:  i.watch,
		Refresh: func(bool) {
			widgets.SetEnabled(i.done != nil, i.save)
			widgets.SetEnabled(host.View().Live != nil, i.inspect)
			i.list.refresh()
		},
	}
	return i
}

func (i *inspectionPage) watch() {
	i.form.follow()
	if i.done != nil && outdated(i.done, i.host.View()) {
		i.done = nil
		i.list.show([]fyne.CanvasObject{shell.Muted(aboutInspections)}, nil, nil)
	}
}

// outdated reports whether a result would stand under another pack's name. The logbook still has it.
func outdated(done *inspection.Inspection, v shell.View) bool {
	return v.Live != nil && v.Addresses == 0 && done.OfAnotherPack(v.Live.Conn)
}

func (i *inspectionPage) start() {
	i.host.GoTo(shell.ToInspection)
	if job, ok := i.job("Not inspected"); ok {
		i.run(job, "Inspecting", "Not inspected", func(*station.Live) {})
	}
}

// job reads the form, and says what is wrong with it.
func (i *inspectionPage) job(failure string) (inspection.Job, bool) {
	job, err := i.form.job()
	if err != nil {
		i.host.Fail(failure, err)
	}
	return job, err == nil
}

// run inspects the connected pack, shows the result here, and then calls after.
func (i *inspectionPage) run(job inspection.Job, title, failure string, after func(inspected *station.Live)) {
	if i.host.View().Live == nil {
		i.host.Tell(widgets.Warning, "No pack is connected, so there is nothing to inspect.")
		return
	}
	i.host.Run(title, failure, func(ctx context.Context, progress *shell.Progress) (func(), error) {
		live, err := i.host.AwaitPack(ctx)
		if err != nil {
			return nil, err
		}
		job.Conn, job.Monitor, job.Progress = live.Conn, live.Monitor, stagesTo(progress)
		done, err := job.Run(ctx)
		if err != nil {
			return nil, err
		}
		return func() {
			i.form.entered(done)
			i.show(done, live)
			after(live)
		}, nil
	})
}

func stagesTo(progress *shell.Progress) inspect.Progress {
	return func(stage string, done float64) {
		progress.Doing(stage)
		progress.Share(done)
	}
}

func (i *inspectionPage) askForRecording() {
	const failure = "Not judged"
	i.host.GoTo(shell.ToInspection)
	job, ok := i.job(failure)
	if !ok {
		return
	}
	i.host.AskToOpen("Judge a recording", "Judge", ".csv", func(path string) {
		i.host.Run("Judging", failure, func(ctx context.Context, progress *shell.Progress) (func(), error) {
			job.Progress = stagesTo(progress)
			done, err := job.JudgeRecording(ctx, path)
			if err != nil {
				return nil, err
			}
			return func() { i.show(done, nil) }, nil
		})
	})
}

// show puts an inspection on the page. inspected is nil for a recording.
func (i *inspectionPage) show(done *inspection.Inspection, inspected *station.Live) {
	i.done = done
	head := []fyne.CanvasObject{newVerdictBanner(done.Result, subjectOf(done.Evidence))}
	for _, warning := range done.Warnings {
		head = append(head, widgets.NewNotice(shell.Sentences(warning.Error()+"."), widgets.Warning))
	}
	if done.Entered != nil {
		head = append(head, shell.Muted(done.Entered.String()))
		i.filed(done.Entered.Pack.Key)
	}
	i.list.show(head, done.Result.Findings, inspected)
	result := done.Result
	i.host.Tell(severityTone(result.Verdict), fmt.Sprintf("Inspection: %s, %s", result.Verdict, result.Summary()))
}

// subjectOf says what was inspected, and when.
func subjectOf(e inspect.Evidence) string {
	boards := e.Family.Title + ", " + e.Family.Count(len(e.Boards))
	if e.Recording != "" {
		return fmt.Sprintf("%s, in %s, recorded on %s.",
			boards, filepath.Base(e.Recording), e.Started.Format(time.DateTime))
	}
	return fmt.Sprintf("%s on %s, inspected at %s.", boards, shell.ShortPort(e.Port), e.Started.Format(time.TimeOnly))
}
