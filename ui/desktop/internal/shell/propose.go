package shell

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
)

// Proposer checks a change, off the window's thread.
type Proposer func(context.Context, settings.Job) (*change.Proposal, error)

// Propose takes a change from its checks through its question to its report. done, if not nil, is told how it ended.
func (c *Changes) Propose(job settings.Job, propose Proposer, done func(change.Result)) {
	work := func(ctx context.Context, job settings.Job) (func(), error) {
		if err := job.CheckPack(); err != nil {
			return nil, fmt.Errorf("%w, with Stay or Switch at the top of the window", err)
		}
		p, err := propose(ctx, job)
		if err != nil {
			return nil, err
		}
		return func() { c.Offer(p, done) }, nil
	}
	c.RunOn(job, "Reading the boards", "Nothing was changed", work)
}

// Offer is Propose for a proposal that a job has already made. It shows old and new for each board, and all that
// is doubtful about them. There is no question if nothing would be sent, nor for a control that can do no harm.
func (c *Changes) Offer(p *change.Proposal, done func(change.Result)) {
	if !p.Sends() || p.Plan == nil && !p.Harmful() {
		c.Perform(p, done)
		return
	}
	force := widgets.NewCheck("", false, nil)
	agree := func() { c.perform(p, force.Checked, done) }
	answer := Usual(p.Verb, agree)
	if p.Harmful() {
		answer = Harmful(p.Verb, agree)
	}
	body := []fyne.CanvasObject{Plain(Sentences(strings.Join(p.Notes, "\n"))), notice(p.Warnings, widgets.Warning)}
	var answers []*widgets.Button
	if p.Plan != nil {
		force.Text, force.Hidden = p.Plan.ForceText(), !p.Plan.NeedsForce()
		force.OnChanged = func(checked bool) { widgets.SetEnabled(checked, answer) }
		widgets.SetEnabled(force.Hidden, answer)
		body = append(body, planDetails(p.Job.Conn.Family, p.Plan, force)...)
	}
	if p.Plan != nil && p.Plan.CanKeepDifferences() {
		answers = append(answers, widgets.NewButton("Keep the differences", func() { c.keepDifferences(p, done) }))
	}
	answers = append(answers, answer)
	c.dialogs.show(p.Title+"?", phrase.Capital(p.Where), body, answers).closeOn(answers)
}

// keepDifferences offers the rest of a change. If there is none, it must not pass for a write that was verified.
func (c *Changes) keepDifferences(p *change.Proposal, done func(change.Result)) {
	work := func(ctx context.Context, _ settings.Job) (func(), error) {
		rest, err := p.KeepingDifferences(ctx)
		if err != nil {
			return nil, err
		}
		if !rest.Sends() {
			const text = "Nothing was written: every change was to a value that differs between the boards"
			return func() { c.status.Tell(widgets.Warning, text) }, nil
		}
		return func() { c.Offer(rest, done) }, nil
	}
	c.RunOn(p.Job, "Reading the boards", "Nothing was changed", work)
}

func notice(lines []string, tone widgets.Tone) fyne.CanvasObject {
	return widgets.NewNotice(Sentences(strings.Join(lines, "\n")), tone)
}

func planDetails(family *protocol.Family, plan *settings.Plan, force fyne.CanvasObject) []fyne.CanvasObject {
	return []fyne.CanvasObject{
		notice(plan.Lines(settings.Flattened, settings.ByLabel), widgets.Warning),
		notice(plan.Lines(settings.Contradiction, settings.ByLabel), widgets.Fault),
		notice(plan.Lines(settings.Doubt, settings.ByLabel), widgets.Fault),
		force,
		notice(plan.Lines(settings.Warning, settings.ByLabel), widgets.Warning),
		changesTable(family, plan),
		Muted("A backup is saved first, and every value is read back."),
	}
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

// Perform is Offer for a change that the user has already agreed to on the page.
func (c *Changes) Perform(p *change.Proposal, done func(change.Result)) { c.perform(p, false, done) }

func (c *Changes) perform(p *change.Proposal, force bool, done func(change.Result)) {
	doing := p.Verb
	if p.Plan != nil {
		doing = "Writing and reading back"
	}
	c.RunOn(p.Job, doing, p.Verb, func(ctx context.Context, job settings.Job) (func(), error) {
		result, err := p.Run(ctx, force, job.Progress)
		if len(result.Entry.Boards) == 0 {
			return nil, err
		}
		return func() {
			c.session.settings.Forget()
			c.report(job.Conn, p.Verb, result)
			if done != nil {
				done(result)
			}
		}, err
	})
}
