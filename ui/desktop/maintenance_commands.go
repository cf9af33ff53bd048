package desktop

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

// command sends a control, after asking if it can do harm.
func (w *Window) command(command maintenance.Command, network bool) {
	job, ok := w.boardJob(network || command.Control.Broadcast)
	if !ok {
		return
	}
	active, control := w.view.active.ID, command.Control
	title := command.Title() + ": " + connection.NameBoards(job.Conn.Family, targets(job, active))
	followUp := func(entry journal.Entry) { w.followUp(job, control, command.Title(), entry) }
	if control.Resets {
		w.prepare(change{job: job, title: title, verb: control.Label, warning: control.Warning, done: followUp},
			func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
				return settings.PrepareReset(ctx, job, control, targets(job, active))
			})
		return
	}
	send := func() {
		w.changeBoards(job, command.Title(), command.Title(), followUp, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
			command.IDs = targets(job, active)
			return maintenance.Run(ctx, job, command)
		})
	}
	warnings := job.GapWarning()
	if control.Warning != "" {
		warnings = slices.Insert(warnings, 0, control.Warning)
	}
	if warnings == nil {
		send()
		return
	}
	w.ask(title+"?", []fyne.CanvasObject{widgets.NewNotice(sentences(strings.Join(warnings, "\n")), widgets.Warning)}, harmful(command.Title(), send))
}

// followUp runs the control that must come after another, and reports both as one result.
func (w *Window) followUp(job settings.Job, control protocol.Control, what string, done journal.Entry) {
	next, ok := job.Conn.Family.Control(control.Then)
	if !ok {
		return
	}
	both := what + ": " + done.Summary(job.Conn.Family) + ". " + next.Label
	stillBad := func(journal.Entry) {
		if !done.OK() {
			w.status.tone = widgets.Fault
		}
	}
	w.changeBoards(job, next.Label, both, stillBad, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		_, entry, err := maintenance.FollowUp(ctx, job, control, done)
		return entry, err
	})
}

func (w *Window) askText(field protocol.InfoField) {
	job, ok := w.boardJob(false)
	if !ok {
		return
	}
	board := w.view.active
	old := board.Identity.Info[field.Key]
	entry := widgets.NewEntry(old)
	var d *dialog
	write := func() {
		text := entry.Text
		if err := maintenance.CheckText(job.Conn.Family, field.Key, text); err != nil {
			d.object(err)
			return
		}
		d.dismiss()
		w.changeBoards(job, "Writing", field.Label, nil, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
			return maintenance.SetText(ctx, job, board.ID, field.Key, text)
		})
	}
	d = w.open(fmt.Sprintf("%s of %s", field.Label, job.Conn.Family.Board(board.ID)), []fyne.CanvasObject{
		plain(fmt.Sprintf("It is %q now. The journal keeps the old text.", old)), entry,
	}, harmful("Write", write))
	w.frame.Canvas().Focus(entry)
}
