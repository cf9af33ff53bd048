package desktop

import (
	"context"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// listed is how many backups and journal entries are shown. The folder has the rest.
const listed = 30

func newBackupsPage(w *Window) *page {
	cards := widgets.Columns(480)
	scroll := scrolled(cards)
	undo := widgets.NewButton("Undo last write…", w.undo)
	folder := widgets.NewButton("Open the folder", func() { w.openFile(string(w.link.home())) })
	busy := false
	return &page{title: "Backups", object: scroll, scroll: scroll, tools: widgets.Row(widgets.Spring(), undo, folder), refresh: func(entered bool) {
		// Only a job can have added to them.
		if entered || busy && w.job == nil {
			replace(cards, scroll, w.backupsCard(w.view.Family), w.journalCard(w.view.Family))
			_, err := settings.LastWrite(w.link.home())
			widgets.SetEnabled(err == nil, undo)
		}
		busy = w.job != nil
	}}
}

func (w *Window) backupsCard(family *protocol.Family) fyne.CanvasObject {
	backups, err := settings.Backups(w.link.home(), family, listed)
	rows := []fyne.CanvasObject{muted("One is saved before every change. Each is an ordinary settings file.")}
	if err != nil {
		rows = append(rows, widgets.NewNotice(sentences(err.Error()), widgets.Fault))
	} else if len(backups) == 0 {
		rows = append(rows, plain("None so far."))
	}
	for _, backup := range backups {
		origin := "this pack"
		for id, serial := range backup.Serials {
			if board, present := w.view.Board(id); !present || board.Identity.Serial != serial {
				origin = "not this pack, or not all of it"
			}
		}
		about := widgets.Stack(0, plain(backup.SavedAt.Local().Format(time.DateTime)+"  "+backup.Note),
			widgets.NewParagraph(phrase.Capital(connection.NameBoards(family, backup.IDs()))+"; "+origin, widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText}))
		rows = append(rows, widgets.Row(widgets.Grow(about), widgets.NewButton("Restore…", func() { w.restore(backup) })))
	}
	return widgets.Card("Backups", widgets.Gap, rows...)
}

func (w *Window) restore(backup settings.Backup) {
	if job, ok := w.boardJob(true); ok {
		c := change{job: job, title: "Restore the backup of " + backup.SavedAt.Local().Format(time.DateTime), verb: "Restore"}
		w.prepare(c, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
			return settings.PrepareFile(ctx, job, backup.File, backup.IDs())
		})
	}
}

func (w *Window) journalCard(family *protocol.Family) fyne.CanvasObject {
	entries, err := journal.Read(w.link.home())
	entries = slices.DeleteFunc(entries, func(e journal.Entry) bool { return e.Family != family.Name })
	rows := []fyne.CanvasObject{muted("Every change, newest first.")}
	if err != nil {
		rows = append(rows, widgets.NewNotice(sentences(err.Error()), widgets.Fault))
	} else if len(entries) == 0 {
		rows = append(rows, plain("None so far."))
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
		rows = append(rows, widgets.Stack(0,
			widgets.NewParagraph(entry.Time.Local().Format(time.DateTime)+"  "+action+": "+entry.Summary(family), widgets.Style{Tone: either(entry.OK(), widgets.Plain, widgets.Fault)}),
			widgets.NewParagraph(strings.Join(changes, "; "), widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText})))
	}
	return widgets.Card("Journal", widgets.Gap, rows...)
}
