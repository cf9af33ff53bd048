package maintenance

import (
	"context"
	"fmt"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/settings"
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
		work := func(ctx context.Context, job settings.Job) (journal.Entry, error) {
			return maintenance.SetText(ctx, job, board.ID, field.Key, text)
		}
		host.ChangeBoards(job, "Writing", field.Label, nil, work)
	}
	d = host.OpenDialog(fmt.Sprintf("%s of %s", field.Label, job.Conn.Family.Board(board.ID)), []fyne.CanvasObject{
		shell.Plain(fmt.Sprintf("It is %q now. The journal keeps the old text.", old)), entry,
	}, shell.Harmful("Write", write))
	d.Focus(entry)
}
