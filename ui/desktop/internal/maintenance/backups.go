package maintenance

import (
	"context"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// listed is how many backups and journal entries are shown. The folder has the rest.
const listed = 30

func newBackupsPage(host Host) *shell.Page {
	cards := widgets.Columns(480)
	scroll := container.NewVScroll(cards)
	undo := widgets.NewButton("Undo last write…", host.Undo)
	folder := widgets.NewButton("Open the folder", func() { host.OpenFile(string(host.View().Home)) })
	busy := false
	tools := widgets.Row(widgets.Spring(), undo, folder)
	return &shell.Page{Title: "Backups", Object: scroll, Scroll: scroll, Tools: tools, Refresh: func(entered bool) {
		// Only a job can have added to them.
		if entered || busy && host.Job() == nil {
			family := host.View().Family
			shell.Replace(cards, scroll, backupsCard(host, family), journalCard(host, family))
			_, err := settings.LastWrite(host.View().Home)
			widgets.SetEnabled(err == nil, undo)
		}
		busy = host.Job() != nil
	}}
}

func backupsCard(host Host, family *protocol.Family) fyne.CanvasObject {
	backups, err := settings.Backups(host.View().Home, family, listed)
	rows := []fyne.CanvasObject{shell.Muted("One is saved before every change. Each is an ordinary settings file.")}
	if err != nil {
		rows = append(rows, widgets.NewNotice(shell.Sentences(err.Error()), widgets.Fault))
	} else if len(backups) == 0 {
		rows = append(rows, shell.Plain("None so far."))
	}
	for _, backup := range backups {
		origin := "this pack"
		for id, serial := range backup.Serials {
			if board, present := host.View().Board(id); !present || board.Identity.Serial != serial {
				origin = "not this pack, or not all of it"
			}
		}
		about := widgets.Stack(0, shell.Plain(backup.SavedAt.Local().Format(time.DateTime)+"  "+backup.Note),
			shell.Small(phrase.Capital(connection.NameBoards(family, backup.IDs()))+"; "+origin))
		button := widgets.NewButton("Restore…", func() { restore(host, backup) })
		rows = append(rows, widgets.Row(widgets.Grow(about), button))
	}
	return widgets.Card("Backups", widgets.Gap, rows...)
}

func restore(host Host, backup settings.Backup) {
	if job, ok := host.BoardJob(true); ok {
		title := "Restore the backup of " + backup.SavedAt.Local().Format(time.DateTime)
		c := shell.Change{Job: job, Title: title, Verb: "Restore"}
		host.Prepare(c, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
			return settings.PrepareFile(ctx, job, backup.File, backup.IDs())
		})
	}
}

func journalCard(host Host, family *protocol.Family) fyne.CanvasObject {
	entries, err := journal.Read(host.View().Home)
	entries = slices.DeleteFunc(entries, func(e journal.Entry) bool { return e.Family != family.Name })
	rows := []fyne.CanvasObject{shell.Muted("Every change, newest first.")}
	if err != nil {
		rows = append(rows, widgets.NewNotice(shell.Sentences(err.Error()), widgets.Fault))
	} else if len(entries) == 0 {
		rows = append(rows, shell.Plain("None so far."))
	}
	for _, entry := range slices.Backward(entries[max(0, len(entries)-listed):]) {
		var changes []string
		for _, board := range entry.Boards {
			for _, change := range board.Changes {
				if text := change.Describe(family); !slices.Contains(changes, text) {
					changes = append(changes, text)
				}
			}
		}
		action := phrase.Capital(strings.NewReplacer("_id", " ID", "_", " ").Replace(string(entry.Action)))
		var style widgets.Style
		if !entry.OK() {
			style.Tone = widgets.Fault
		}
		summary := entry.Time.Local().Format(time.DateTime) + "  " + action + ": " + entry.Summary(family)
		rows = append(rows, widgets.Stack(0,
			widgets.NewParagraph(summary, style),
			shell.Small(strings.Join(changes, "; "))))
	}
	return widgets.Card("Journal", widgets.Gap, rows...)
}
