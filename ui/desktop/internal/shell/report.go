package shell

import (
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

// report puts a success in the status bar, and anything less in a dialog too.
func (c *Changes) report(conn *connection.Conn, what string, result change.Result) {
	family := conn.Family
	entry, summary := result.Entry, what+": "+result.Summary(family)
	if result.OK() {
		if entry.Backup == "" && (entry.Action == journal.Write || entry.Action == journal.Undo) {
			summary += "; nothing differed, so nothing was written"
		}
		c.status.Tell(widgets.Good, summary)
		return
	}
	readOnly := outcome.ReadOnly(conn, entry)
	if rest := result.Writable(); rest.OK() {
		c.status.Tell(widgets.Warning, summary)
		body := []fyne.CanvasObject{Plain(Sentences(rest.Summary(family))), notice(readOnly, widgets.Warning)}
		c.dialogs.Ask(what+": not every "+family.Noun+" can be changed", body).Cancel.SetText("Close")
		return
	}
	c.status.Tell(widgets.Fault, summary)
	var body []fyne.CanvasObject
	boards := slices.Concat(entry.Boards, result.FollowUp.Boards)
	if len(boards) > 1 {
		body = append(body, Plain(Sentences(result.Summary(family))))
	}
	for _, board := range boards {
		trouble := board.TroubleBy(family, settings.ByLabel)
		if trouble == nil || board.ReadOnly() {
			continue
		}
		tone := widgets.Warning
		if board.Result == protocol.Failed {
			tone = widgets.Fault
		}
		text := family.Board(board.ID) + " " + string(board.Result) + ": " + strings.Join(trouble, "; ")
		body = append(body, widgets.NewNotice(Sentences(text), tone))
	}
	if len(readOnly) > 0 {
		body = append(body, notice(readOnly, widgets.Warning))
	}
	var answers []*widgets.Button
	if entry.Backup != "" && entry.Action != journal.SetText {
		body = append(body, Muted("Check the line and that the board takes this value, then try again. "+
			"The settings from before are in the backup "+entry.Backup+"."))
		if entry.Action != journal.Undo && entry.Changed() {
			answers = append(answers, widgets.NewButton("Undo this write…", c.Undo))
		}
	}
	c.dialogs.Ask(what+": not confirmed on every board", body, answers...).Cancel.SetText("Close")
}
