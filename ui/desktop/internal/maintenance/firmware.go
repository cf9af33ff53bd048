package maintenance

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/prefs"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// firmwarePage lists versions, and does everything around an update but the flashing.
type firmwarePage struct {
	host    Host
	page    *shell.Page
	cards   *fyne.Container
	heading *widgets.Drawing
	built   string
	// update is the one under way, or nil. outcome is the last one's versions before and after.
	update  *maintenance.Update
	outcome string
}

func newFirmwarePage(host Host) *firmwarePage {
	f := &firmwarePage{host: host, cards: widgets.Columns(480)}
	scroll := container.NewVScroll(f.cards)
	f.heading = widgets.NewDrawing(0, 31, func(p *widgets.Painter) { shell.DrawBoardHeading(p, host.View(), "") })
	f.page = &shell.Page{
		Title: "Firmware", Tools: f.heading, Object: scroll, Scroll: scroll, Refresh: f.refresh,
		Offline: func() bool { return f.update != nil },
	}
	return f
}

// pending looks on the disk for an update that was begun and not finished.
func (f *firmwarePage) pending() bool {
	update, pending, err := maintenance.PendingUpdate(f.host.View().Home)
	if err != nil {
		f.host.Tell(widgets.Warning, err.Error())
	}
	f.update = nil
	if pending {
		f.update = &update
	}
	return pending
}

func (f *firmwarePage) refresh(entered bool) {
	var boards []connection.Board
	if live := f.host.View().Live; live != nil {
		boards = live.Conn.Boards()
	}
	f.heading.Refresh()
	if entered {
		f.pending()
	}
	state := fmt.Sprint(boards, f.update != nil, f.outcome)
	if state == f.built && !entered {
		return
	}
	f.built = state
	var cards []fyne.CanvasObject
	family := f.host.View().Family
	if f.update != nil {
		cards = append(cards, f.underWayCard(*f.update))
	} else if family != nil && family.Updater != "" {
		cards = append(cards, f.prepareCard(family))
	}
	if family != nil {
		cards = append(cards, versionsCard(family, boards))
	}
	shell.Replace(f.cards, f.page.Scroll, cards...)
}

func versionsCard(family *protocol.Family, boards []connection.Board) fyne.CanvasObject {
	if len(family.Info) == 0 {
		return widgets.Card("Versions", widgets.Gap, shell.Muted(family.Title+" boards report no version."))
	}
	header, odd := []string{"ID"}, maintenance.OddVersions(family, boards)
	for _, field := range family.Info {
		header = append(header, field.Label)
	}
	var rows [][]widgets.Cell
	for _, board := range boards {
		row := widgets.Cells(fmt.Sprint(board.ID))
		for _, field := range family.Info {
			cell := widgets.Cell{Text: board.Identity.Info[field.Key]}
			if board.Identity.Relayed {
				cell = widgets.Cell{Text: "not relayed", Tone: widgets.Muted}
			}
			if slices.Contains(odd[board.ID], field.Key) {
				cell = widgets.Cell{Text: cell.Text + " odd", Tone: widgets.Warning}
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	table := widgets.NewTable()
	table.Set(header, rows)
	return widgets.Card("Versions", 4, table)
}

func (f *firmwarePage) prepareCard(family *protocol.Family) fyne.CanvasObject {
	host := f.host
	scope := widgets.NewSegments([]string{"Active ID", "All network"}, nil)
	begin := func() {
		job, ok := host.BoardJob(scope.Chosen == 1)
		if !ok {
			return
		}
		active := host.View().Current.ID
		work := func(ctx context.Context, job settings.Job) (func(), error) {
			update, err := maintenance.BeginUpdate(ctx, job, job.Boards(active))
			if err != nil {
				return nil, err
			}
			<-host.Disconnect()
			return func() {
				f.update, f.outcome = &update, ""
				host.Tell(widgets.Good, "Backed up. "+update.Port+" is free for the updater")
			}, nil
		}
		host.RunOn(job, "Checking IDs and backing up", "The update was not begun", work)
	}
	return widgets.Card("Firmware update", 10, widgets.NewNotice(maintenance.NoFlashing(family), widgets.Accent),
		shell.Muted("1. The IDs are checked and the settings backed up.\n"+
			"2. The port is released, and you update with the maker's program.\n"+
			"3. The versions are compared, and settings that were reset can be restored."),
		widgets.Row(shell.Label("Update"), scope, widgets.NewMainButton("Back up and release the port", begin)),
		widgets.NewNotice(f.outcome, widgets.Good))
}

func (f *firmwarePage) underWayCard(update maintenance.Update) fyne.CanvasObject {
	host := f.host
	family, err := families.Named(update.Family)
	if err != nil {
		return widgets.Card("Firmware update", 10, widgets.NewNotice(shell.Sentences(err.Error()), widgets.Fault),
			widgets.Row(widgets.NewButton("Abandon", f.end)))
	}
	program := widgets.NewEntry(host.Prefs().Updater)
	program.PlaceHolder = "The path of " + family.Updater
	pick := func() { host.AskToOpen("Pick the maker's updater", "Pick", "", program.SetText) }
	start := func() {
		path := host.ResolvePath(program.Text)
		typed := program.Text
		host.Remember(func(p *prefs.Prefs) { p.Updater = typed })
		work := func(ctx context.Context, _ *shell.Progress) (func(), error) {
			<-host.Disconnect()
			if err := maintenance.RunUpdater(ctx, path); err != nil {
				return nil, err
			}
			return func() { f.review(family, update) }, nil
		}
		host.Run("Waiting for the updater to close", "Updater", work)
	}
	about := fmt.Sprintf("Begun at %s for %s on %s. The settings are in the backup %s. "+
		"You can close Packwright and go on later.", update.StartedAt.Local().Format(time.DateTime),
		connection.NameBoards(family, update.IDs()), update.Port, update.Backup)
	return widgets.Card("Firmware update under way", 10,
		widgets.NewNotice(maintenance.NoFlashing(family), widgets.Accent), shell.Plain(about),
		widgets.Row(widgets.Grow(program), widgets.NewButton("Pick…", pick), widgets.NewButton("Start it", start)),
		shell.Muted("Or run it yourself. When it has finished, close it and check."),
		widgets.NewNotice(f.outcome, widgets.Warning),
		widgets.Row(widgets.NewMainButton("Reconnect and check", func() { f.review(family, update) }),
			widgets.Spring(), widgets.NewButton("End without restoring", f.end)))
}

func (f *firmwarePage) review(family *protocol.Family, update maintenance.Update) {
	host := f.host
	if host.Busy() {
		return
	}
	q := host.Query()
	q.Family, q.LastPort = family, update.Port
	host.ConnectTo(q)
	dir := host.View().Home
	work := func(ctx context.Context, progress *shell.Progress) (func(), error) {
		live, err := host.AwaitPack(ctx)
		if err != nil {
			return nil, err
		}
		job := settings.Job{Conn: live.Conn, Home: dir, Progress: progress.Steps}
		p, err := change.FinishUpdate(ctx, job, update, nil)
		if err != nil {
			return nil, err
		}
		return func() {
			f.outcome = shell.Sentences(strings.Join(p.Notes, "\n"))
			host.Tell(widgets.Plain, "Reconnected after the update")
			host.Offer(p, func(change.Result) { f.pending() })
		}, nil
	}
	host.Run("Reconnecting", "The update could not be checked", work)
}

func (f *firmwarePage) end() {
	if err := maintenance.EndUpdate(f.host.View().Home); err != nil {
		f.host.Fail("The update is still open", err)
		return
	}
	f.update = nil
	if !f.host.View().Active {
		f.host.Connect()
	}
	f.host.Refresh()
}
