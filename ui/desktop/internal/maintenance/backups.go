package maintenance

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/archive"
	"packwright/internal/app/change"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// backupsPage lists every backup and journal entry, with or without a pack.
type backupsPage struct {
	host     Host
	form     SettingsForm
	backups  *pagedCard[archive.Backup]
	entries  *pagedCard[archive.Entry]
	words    *widgets.Entry
	thisPack *widgets.Check
	undo     *widgets.Button
	// listed is the folder and the pack that the lists are for, and busy is set while a job runs.
	listed string
	busy   bool
}

func newBackupsPage(host Host, form SettingsForm) *shell.Page {
	b := &backupsPage{host: host, form: form, undo: widgets.NewButton("Undo last write…", host.Undo)}
	cards := widgets.Columns(480)
	scroll := container.NewVScroll(cards)
	redraw := func() { shell.Replace(cards, scroll, b.backups.card, b.entries.card) }
	b.backups = &pagedCard[archive.Backup]{
		title: "Backups", about: "One is saved before every change. Each is an ordinary settings file.",
		runner: host, read: archive.Query.Backups, row: b.backupRow, redraw: redraw,
	}
	b.entries = &pagedCard[archive.Entry]{
		title: "Journal", about: "Every change, newest first.",
		runner: host, read: archive.Query.Entries, row: entryRow, redraw: redraw,
	}
	b.backups.showReading()
	b.entries.showReading()
	redraw()

	b.words = widgets.NewEntry("")
	b.words.PlaceHolder = "Find a pack, date, serial number or setting"
	search := func() {
		scroll.ScrollToTop()
		b.list()
	}
	b.words.OnChanged = func(string) { search() }
	b.thisPack = widgets.NewCheck("This pack only", false, func(bool) { search() })
	folder := widgets.NewButton("Open the folder", func() { host.OpenFile(string(host.View().Home)) })
	return &shell.Page{
		Title: "Backups", Scroll: scroll, Offline: shell.Always, Refresh: b.refresh,
		Object: widgets.Frame(widgets.Row(widgets.Wide(320, b.words), b.thisPack), scroll, nil),
		Tools:  widgets.Row(widgets.Spring(), b.undo, folder),
	}
}

func (b *backupsPage) query() archive.Query {
	v := b.host.View()
	q := archive.Query{Home: v.Home, Words: b.words.Text, ThisPack: b.thisPack.Checked}
	if v.Live != nil {
		q.Family, q.Boards = v.Live.Conn.Family, v.Live.Conn.Boards()
	}
	return q
}

func (b *backupsPage) refresh(entered bool) {
	q := b.query()
	state, jobEnded := fmt.Sprint(q.Home, q.Family != nil, q.Boards), b.busy && b.host.Job() == nil
	b.busy = b.host.Job() != nil
	if !entered && !jobEnded && state == b.listed {
		return
	}
	b.listed = state
	widgets.SetEnabled(q.Family != nil, b.undo, b.thisPack)
	b.list()
}

func (b *backupsPage) list() {
	b.backups.load(b.query())
	b.entries.load(b.query())
}

func (b *backupsPage) backupRow(backup archive.Backup) fyne.CanvasObject {
	if backup.Err != nil {
		return widgets.NewNotice(shell.Sentences(backup.Err.Error()), widgets.Warning)
	}
	boards := filepath.Base(backup.Path)
	if len(backup.Serials) > 0 {
		boards = backup.Family.Title + ", " + connection.NameBoards(backup.Family, backup.IDs())
	}
	about := widgets.Stack(0,
		shell.Plain(backup.When()+"  "+backup.Note),
		shell.Small(boards+packText(backup.Pack)+originText(backup.Origin)))
	row := widgets.Row(widgets.Grow(about))
	// A backup reaches other boards, or only some of its own, through the form, where the user names the board.
	if backup.Origin != archive.ThisPack {
		row.Add(widgets.NewButton("Load into the form", func() { b.form.LoadPath(backup.Path) }))
	}
	if backup.Origin.MayBeHere() {
		row.Add(widgets.NewButton("Restore…", func() { b.restore(backup.Backup) }))
	}
	return row
}

func packText(pack string) string {
	if pack == "" {
		return ""
	}
	return "; " + pack
}

func originText(origin archive.Origin) string {
	switch origin {
	case archive.ThisPack:
		return "; this pack"
	case archive.PartlyHere:
		return "; this pack, but not all of these boards are here"
	case archive.Alike:
		return "; perhaps this pack, which has no serial number"
	case archive.OtherPack:
		return "; another pack"
	default:
		return ""
	}
}

func (b *backupsPage) restore(backup settings.Backup) {
	job, ok := b.host.BoardJob(true)
	if !ok {
		return
	}
	b.host.Propose(job, func(ctx context.Context, job settings.Job) (*change.Proposal, error) {
		return change.Restore(ctx, job, backup)
	}, nil)
}

func entryRow(entry archive.Entry) fyne.CanvasObject {
	var style widgets.Style
	switch {
	case !entry.Writable().OK():
		style.Tone = widgets.Fault
	case !entry.OK():
		style.Tone = widgets.Warning
	}
	summary := entry.When() + "  " + actionText(entry.Action) + ": " + entry.Summary(entry.Kind)
	lines := []string{entry.Kind.Title + " on " + entry.Port + packText(entry.Pack) + originText(entry.Origin)}
	if changes := entry.Changes(); len(changes) > 0 {
		lines = append(lines, strings.Join(changes, "; "))
	}
	return widgets.Stack(0, widgets.NewParagraph(summary, style), shell.Small(strings.Join(lines, "\n")))
}

func actionText(action journal.Action) string {
	switch action {
	case journal.SetID:
		return "Set ID"
	case journal.SetText:
		return "Set text"
	default:
		return phrase.Capital(string(action))
	}
}
