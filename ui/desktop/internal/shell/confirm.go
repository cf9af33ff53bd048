package shell

import (
	"context"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
)

// Confirm shows old and new for each board, and everything that is doubtful about them. It writes if the user agrees.
func (c *Changes) Confirm(change Change, plan *settings.Plan) {
	if !plan.Touches() {
		c.apply(change, plan, false)
		return
	}
	family := change.Job.Conn.Family
	notice := func(lines []string, tone widgets.Tone) fyne.CanvasObject {
		return widgets.NewNotice(Sentences(withLabels(family, strings.Join(lines, "\n"))), tone)
	}
	force := widgets.NewCheck("Write them although they contradict each other", false, nil)
	write := func() { c.apply(change, plan, force.Checked) }
	answer := Usual(change.Verb, write)
	if change.Warning != "" || len(plan.Flattened)+len(plan.Warnings)+len(plan.Contradictions) > 0 {
		answer = Harmful(change.Verb, write)
	}
	force.OnChanged = func(checked bool) { widgets.SetEnabled(checked, answer) }
	force.Hidden = len(plan.Contradictions) == 0
	widgets.SetEnabled(force.Hidden, answer)

	var answers []*widgets.Button
	if plan.CanKeepDifferences() {
		keep := func(ctx context.Context, _ settings.Job) (*settings.Plan, error) {
			return plan.KeepingDifferences(ctx)
		}
		answers = append(answers, widgets.NewButton("Keep the differences", func() { c.Prepare(change, keep) }))
	}
	c.dialogs.Ask(change.Title+"?", []fyne.CanvasObject{
		Plain(change.Intro),
		widgets.NewNotice(change.Warning, widgets.Warning),
		notice(plan.Flattened, widgets.Warning),
		notice(plan.Contradictions, widgets.Fault),
		force,
		notice(plan.Warnings, widgets.Warning),
		changesTable(family, plan),
		Muted("A backup is saved first, and every value is read back."),
	}, append(answers, answer)...)
}

func changesTable(family *protocol.Family, plan *settings.Plan) *widgets.Table {
	var rows [][]widgets.Cell
	for _, change := range plan.Changes() {
		s := change.Setting
		rows = append(rows, []widgets.Cell{
			{Text: phrase.Capital(connection.NameBoards(family, change.IDs))},
			{Text: s.Label},
			{Text: SettingText(s, change.Old)},
			{Text: SettingText(s, change.New), Tone: widgets.Accent},
		})
	}
	table := widgets.NewTable()
	table.FirstNumber, table.Hidden = 2, rows == nil
	table.Set([]string{"Where", "Setting", "Old", "New"}, rows)
	return table
}

// report puts a success in the status bar, and anything less in a dialog too.
func (c *Changes) report(family *protocol.Family, what string, entry journal.Entry) {
	summary := what + ": " + entry.Summary(family)
	if entry.OK() {
		if entry.Backup == "" && (entry.Action == journal.Write || entry.Action == journal.Undo) {
			summary += "; nothing differed, so nothing was written"
		}
		c.status.Tell(widgets.Good, summary)
		return
	}
	c.status.Tell(widgets.Fault, summary)
	var body []fyne.CanvasObject
	if len(entry.Boards) > 1 {
		body = append(body, Plain(Sentences(entry.Summary(family))))
	}
	for _, board := range entry.Boards {
		trouble := board.Trouble(family)
		if trouble == nil {
			continue
		}
		tone := widgets.Warning
		if board.Result == protocol.Failed {
			tone = widgets.Fault
		}
		text := family.Board(board.ID) + " " + string(board.Result) + ": " + strings.Join(trouble, "; ")
		body = append(body, widgets.NewNotice(Sentences(withLabels(family, text)), tone))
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
