package desktop

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/prefs"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/ui/desktop/widgets"
	"strings"
	"time"

	"fyne.io/fyne/v2"
)

// firmwarePage lists versions, and does everything around an update but the flashing.
type firmwarePage struct {
	w       *Window
	page    *page
	cards   *fyne.Container
	heading *widgets.Drawing
	built   string
	// update is the one under way, or nil. outcome is the last one's versions before and after.
	update  *maintenance.Update
	outcome string
}

func newFirmwarePage(w *Window) *firmwarePage {
	f := &firmwarePage{w: w, cards: widgets.Columns(480)}
	scroll := scrolled(f.cards)
	f.heading = widgets.NewDrawing(0, 31, func(p *widgets.Painter) { drawBoardHeading(p, w.view, "") })
	f.page = &page{title: "Firmware", tools: f.heading, object: scroll, scroll: scroll, offline: func() bool { return f.update != nil }, refresh: f.refresh}
	return f
}

// pending looks on the disk for an update that was begun and not finished.
func (f *firmwarePage) pending() bool {
	update, pending, err := maintenance.PendingUpdate(f.w.link.home())
	if err != nil {
		f.w.tell(widgets.Warning, err.Error())
	}
	f.update = either(pending, &update, nil)
	return pending
}

func (f *firmwarePage) refresh(entered bool) {
	var boards []connection.Board
	if live := f.w.view.Live; live != nil {
		boards = live.Conn.Boards()
	}
	if f.heading.Refresh(); entered {
		f.pending()
	}
	state := fmt.Sprint(boards, f.update != nil, f.outcome)
	if state == f.built && !entered {
		return
	}
	f.built = state
	var cards []fyne.CanvasObject
	family := f.w.view.Family
	if f.update != nil {
		cards = append(cards, f.underWayCard(*f.update))
	} else if family != nil && family.Updater != "" {
		cards = append(cards, f.prepareCard(family))
	}
	if family != nil {
		cards = append(cards, versionsCard(family, boards))
	}
	replace(f.cards, f.page.scroll, cards...)
}

func versionsCard(family *protocol.Family, boards []connection.Board) fyne.CanvasObject {
	if len(family.Info) == 0 {
		return widgets.Card("Versions", widgets.Gap, muted(fmt.Sprintf("%s boards report no version.", family.Title)))
	}
	header, usual := []string{"ID"}, maintenance.UsualVersions(family, boards)
	for _, field := range family.Info {
		header = append(header, field.Label)
	}
	var rows [][]widgets.Cell
	for _, board := range boards {
		row := widgets.Cells(fmt.Sprint(board.ID))
		for _, field := range family.Info {
			cell := widgets.Cell{Text: board.Identity.Info[field.Key]}
			if field.Version && cell.Text != usual[field.Key] {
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
	w := f.w
	scope := widgets.NewSegments([]string{"Active ID", "All network"}, nil)
	begin := func() {
		job, ok := w.boardJob(scope.Chosen == 1)
		if !ok {
			return
		}
		active := w.view.active.ID
		w.runOn(job, "Checking IDs and backing up", "The update was not begun", func(ctx context.Context, job settings.Job) (func(), error) {
			update, err := maintenance.BeginUpdate(ctx, job, targets(job, active))
			if err != nil {
				return nil, err
			}
			<-w.station.Disconnect()
			return func() {
				f.update, f.outcome = &update, ""
				w.tell(widgets.Good, "Backed up. "+update.Port+" is free for the updater")
			}, nil
		})
	}
	return widgets.Card("Firmware update", 10, widgets.NewNotice(maintenance.NoFlashing(family), widgets.Accent),
		muted("1. The IDs are checked and the settings backed up.\n2. The port is released, and you update with the maker's program.\n"+
			"3. The versions are compared, and settings that were reset can be restored."),
		widgets.Row(label("Update"), scope, widgets.NewMainButton("Back up and release the port", begin)),
		widgets.NewNotice(f.outcome, widgets.Good))
}

func (f *firmwarePage) underWayCard(update maintenance.Update) fyne.CanvasObject {
	w := f.w
	family, err := families.Named(update.Family)
	if err != nil {
		return widgets.Card("Firmware update", 10, widgets.NewNotice(sentences(err.Error()), widgets.Fault), widgets.Row(widgets.NewButton("Abandon", f.end)))
	}
	program := widgets.NewEntry(w.prefs.Updater)
	program.PlaceHolder = "The path of " + family.Updater
	pick := func() { w.askToOpen("Pick the maker's updater", "Pick", program.SetText) }
	start := func() {
		path := w.resolve(program.Text)
		w.remember(func(p *prefs.Prefs) { p.Updater = program.Text })
		w.run("Waiting for the updater to close", "Updater", func(ctx context.Context, _ settings.Progress) (func(), error) {
			<-w.station.Disconnect()
			if err := maintenance.RunUpdater(ctx, path); err != nil {
				return nil, err
			}
			return func() { f.review(family, update) }, nil
		})
	}
	about := fmt.Sprintf("Begun at %s for %s on %s. The settings are in the backup %s. You can close Packwright and go on later.",
		update.StartedAt.Local().Format(time.DateTime), connection.NameBoards(family, update.IDs()), update.Port, update.Backup)
	return widgets.Card("Firmware update under way", 10, widgets.NewNotice(maintenance.NoFlashing(family), widgets.Accent), plain(about),
		widgets.Row(widgets.Grow(program), widgets.NewButton("Pick…", pick), widgets.NewButton("Start it", start)),
		muted("Or run it yourself. When it has finished, close it and check."),
		widgets.NewNotice(f.outcome, widgets.Warning),
		widgets.Row(widgets.NewMainButton("Reconnect and check", func() { f.review(family, update) }), widgets.Spring(), widgets.NewButton("End without restoring", f.end)))
}

func (f *firmwarePage) review(family *protocol.Family, update maintenance.Update) {
	w := f.w
	if w.busy() {
		return
	}
	q := w.link.query()
	q.Family, q.LastPort = family, update.Port
	w.station.Connect(q)
	dir := w.link.home()
	w.run("Reconnecting", "The update could not be checked", func(ctx context.Context, progress settings.Progress) (func(), error) {
		live, err := w.station.AwaitPack(ctx)
		if err != nil {
			return nil, err
		}
		job := settings.Job{Conn: live.Conn, Home: dir, Progress: progress}
		rows, plan, err := update.Review(ctx, job)
		if err != nil {
			return nil, err
		}
		lines := make([]string, len(rows))
		for i, row := range rows {
			lines[i] = row.Describe(family)
		}
		return func() {
			f.outcome = sentences(strings.Join(lines, "\n"))
			w.tell(widgets.Plain, "Reconnected after the update")
			w.confirm(change{job: job, title: "Restore the settings that the update changed", verb: "Restore", done: func(entry journal.Entry) {
				if entry.OK() && maintenance.AllAnswered(rows) {
					f.end()
				}
			}}, plan)
		}, nil
	})
}

func (f *firmwarePage) end() {
	if err := maintenance.EndUpdate(f.w.link.home()); err != nil {
		f.w.fail("The update is still open", err)
		return
	}
	if f.update = nil; !f.w.view.Active {
		f.w.link.connect()
	}
	f.w.refresh()
}
