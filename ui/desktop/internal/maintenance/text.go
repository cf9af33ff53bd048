package maintenance

import (
	"context"
	"fmt"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// askText changes a text that the active board holds, such as its serial number.
func askText(host Host, field protocol.InfoField) {
	job, ok := host.BoardJob(false)
	if !ok {
		return
	}
	board := host.View().Current
	old := board.Identity.Info[field.Key]
	entry := widgets.NewEntry(old)
	var d *shell.Dialog
	write := func() {
		text := entry.Text
		if err := maintenance.CheckText(job.Conn.Family, field.Key, text); err != nil {
			d.ShowError(err)
			return
		}
		d.Dismiss()
		agreed(host, job, nil, func(job settings.Job) (*change.Proposal, error) {
			return change.SetText(job, board.ID, field.Key, text)
		})
	}
	d = host.OpenDialog(fmt.Sprintf("%s of %s", field.Label, job.Conn.Family.Board(board.ID)), []fyne.CanvasObject{
		shell.Plain(fmt.Sprintf("It is %q now. The journal keeps the old text.", old)), entry,
	}, shell.Harmful("Write", write))
	d.Focus(entry)
}

// agreed makes a change that the user has agreed to on the page.
func agreed(
	host Host, job settings.Job, done func(change.Result), propose func(settings.Job) (*change.Proposal, error),
) {
	host.RunOn(job, "Preparing", "Nothing was changed", func(_ context.Context, job settings.Job) (func(), error) {
		p, err := propose(job)
		if err != nil {
			return nil, err
		}
		return func() { host.Perform(p, done) }, nil
	})
}
