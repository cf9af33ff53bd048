package desktop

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

// change is a change of settings on its way through the one path: prepare, ask, apply, report.
type change struct {
	job         settings.Job
	title, verb string
	// intro and warning, if set, head the question.
	intro, warning string
	// done, if set, is told how it ended.
	done func(journal.Entry)
}

type planner func(context.Context, settings.Job) (*settings.Plan, error)

func (w *Window) prepare(c change, plan planner) {
	w.runOn(c.job, "Reading the boards", "Nothing was written", func(ctx context.Context, job settings.Job) (func(), error) {
		prepared, err := plan(ctx, job)
		if err != nil {
			return nil, err
		}
		return func() { w.confirm(c, prepared) }, nil
	})
}

// confirm shows old and new for each board, and everything that is doubtful about them.
func (w *Window) confirm(c change, plan *settings.Plan) {
	if !plan.Touches() {
		w.apply(c, plan, false)
		return
	}
	notice := func(lines []string, tone widgets.Tone) fyne.CanvasObject {
		return widgets.NewNotice(sentences(withLabels(c.job.Conn.Family, strings.Join(lines, "\n"))), tone)
	}
	var rows [][]widgets.Cell
	for _, change := range plan.Changes() {
		s := change.Setting
		row := widgets.Cells(phrase.Capital(connection.NameBoards(c.job.Conn.Family, change.IDs)), s.Label, settingText(s, change.Old))
		rows = append(rows, append(row, widgets.Cell{Text: settingText(s, change.New), Tone: widgets.Accent}))
	}
	table := widgets.NewTable()
	table.FirstNumber, table.Hidden = 2, rows == nil
	table.Set([]string{"Where", "Setting", "Old", "New"}, rows)

	doubtful := c.warning != "" || len(plan.Flattened)+len(plan.Warnings)+len(plan.Contradictions) > 0
	force := widgets.NewCheck("Write them although they contradict each other", false, nil)
	answer := either(doubtful, harmful, usual)(c.verb, func() { w.apply(c, plan, force.Checked) })
	force.OnChanged = func(checked bool) { widgets.SetEnabled(checked, answer) }
	force.Hidden = len(plan.Contradictions) == 0
	widgets.SetEnabled(force.Hidden, answer)
	answers := []*widgets.Button{answer}
	if plan.CanKeepDifferences() {
		keep := func(ctx context.Context, _ settings.Job) (*settings.Plan, error) { return plan.KeepingDifferences(ctx) }
		answers = []*widgets.Button{widgets.NewButton("Keep the differences", func() { w.prepare(c, keep) }), answer}
	}
	w.ask(c.title+"?", []fyne.CanvasObject{
		plain(c.intro), widgets.NewNotice(c.warning, widgets.Warning), notice(plan.Flattened, widgets.Warning),
		notice(plan.Contradictions, widgets.Fault), force, notice(plan.Warnings, widgets.Warning), table,
		muted("A backup is saved first, and every value is read back."),
	}, answers...)
}

func (w *Window) apply(c change, plan *settings.Plan, force bool) {
	w.changeBoards(c.job, "Writing", c.verb, c.done, func(ctx context.Context, job settings.Job) (journal.Entry, error) {
		return plan.Apply(ctx, force, job.Progress)
	})
}

// changeBoards runs a job that changes boards, and reports how each one ended. done may be nil.
func (w *Window) changeBoards(job settings.Job, doing, what string, done func(journal.Entry), do func(context.Context, settings.Job) (journal.Entry, error)) {
	w.runOn(job, doing, what, func(ctx context.Context, job settings.Job) (func(), error) {
		entry, err := do(ctx, job)
		if len(entry.Boards) == 0 {
			return nil, err
		}
		return func() {
			w.settings.held.forget()
			w.reportEntry(job.Conn.Family, what, entry)
			if done != nil {
				done(entry)
			}
		}, err
	})
}

func (w *Window) reportEntry(family *protocol.Family, what string, entry journal.Entry) {
	summary := what + ": " + entry.Summary(family)
	if entry.OK() {
		unchanged := entry.Backup == "" && (entry.Action == journal.Write || entry.Action == journal.Undo)
		w.tell(widgets.Good, summary+either(unchanged, "; nothing differed, so nothing was written", ""))
		return
	}
	w.tell(widgets.Fault, summary)
	body := []fyne.CanvasObject{plain(either(len(entry.Boards) > 1, sentences(entry.Summary(family)), ""))}
	for _, board := range entry.Boards {
		if trouble := board.Trouble(family); trouble != nil {
			text := family.Board(board.ID) + " " + string(board.Result) + ": " + strings.Join(trouble, "; ")
			body = append(body, widgets.NewNotice(sentences(withLabels(family, text)), either(board.Result == protocol.Failed, widgets.Fault, widgets.Warning)))
		}
	}
	var answers []*widgets.Button
	if entry.Backup != "" && entry.Action != journal.SetText {
		body = append(body, muted("Check the line and that the board takes this value, then try again. The settings from before are in the backup "+entry.Backup+"."))
		if entry.Action != journal.Undo && entry.Changed() {
			answers = append(answers, widgets.NewButton("Undo this write…", w.undo))
		}
	}
	w.ask(what+": not confirmed on every board", body, answers...).cancel.SetText("Close")
}
