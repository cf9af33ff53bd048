package shell

import (
	"context"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// Command sends a control, after asking if it can do harm.
func (c *Changes) Command(command maintenance.Command, network bool) {
	job, ok := c.BoardJob(network || command.Control.Broadcast)
	if !ok {
		return
	}
	active, control := c.session.view.Current.ID, command.Control
	title := command.Title() + ": " + connection.NameBoards(job.Conn.Family, Targets(job, active))
	followUp := func(entry journal.Entry) { c.followUp(job, control, command.Title(), entry) }
	if control.Resets {
		change := Change{Job: job, Title: title, Verb: control.Label, Warning: control.Warning, Done: followUp}
		c.Prepare(change, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
			return settings.PrepareReset(ctx, job, control, Targets(job, active))
		})
		return
	}
	work := func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		command.IDs = Targets(job, active)
		return maintenance.Run(ctx, job, command)
	}
	send := func() { c.ChangeBoards(job, command.Title(), command.Title(), followUp, work) }
	warnings := job.GapWarning()
	if control.Warning != "" {
		warnings = slices.Insert(warnings, 0, control.Warning)
	}
	if warnings == nil {
		send()
		return
	}
	notice := widgets.NewNotice(Sentences(strings.Join(warnings, "\n")), widgets.Warning)
	c.dialogs.Ask(title+"?", []fyne.CanvasObject{notice}, Harmful(command.Title(), send))
}

// followUp runs the control that must come after another, and reports both as one result.
func (c *Changes) followUp(job settings.Job, control protocol.Control, what string, done journal.Entry) {
	next, ok := job.Conn.Family.Control(control.Then)
	if !ok {
		return
	}
	both := what + ": " + done.Summary(job.Conn.Family) + ". " + next.Label
	stillBad := func(journal.Entry) {
		if !done.OK() {
			c.status.tone = widgets.Fault
		}
	}
	c.ChangeBoards(job, next.Label, both, stillBad, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		_, entry, err := maintenance.FollowUp(ctx, job, control, done)
		return entry, err
	})
}

// Undo offers to put back what the last write replaced.
func (c *Changes) Undo() {
	job, ok := c.BoardJob(false)
	if !ok {
		return
	}
	last, err := settings.LastWrite(job.Home)
	if err != nil {
		c.status.Tell(widgets.Warning, err.Error())
		return
	}
	intro := "This puts back what was replaced at " + last.Time.Local().Format(time.DateTime) + "."
	change := Change{Job: job, Title: "Undo the last write", Verb: "Undo", Intro: intro}
	c.Prepare(change, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
		return settings.PrepareUndo(ctx, job, last)
	})
}
