package settings

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/internal/app/form"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// Write sends the form's changes to the active board, or to all.
func (t *Tab) Write(network bool) {
	job, ok := t.host.BoardJob(network)
	if !ok {
		return
	}
	draft, active := t.draft(), t.host.View().Current.ID
	err := form.Check(draft.Draft, t.board())
	if errors.Is(err, form.ErrNothingToWrite) {
		t.host.Tell(widgets.Muted, err.Error())
		return
	}
	if err != nil {
		t.host.Fail("Nothing was written", err)
		return
	}
	sent := draft.Clone()
	propose := func(ctx context.Context, job settings.Job) (*change.Proposal, error) {
		return form.Write(ctx, job, sent, active)
	}
	t.host.Propose(job, propose, func(result change.Result) {
		if result.Writable().OK() {
			draft.DropWritten(sent)
		}
	})
}

// Copy gives the other boards what the active one holds.
func (t *Tab) Copy() {
	job, ok := t.host.BoardJob(true)
	if !ok {
		return
	}
	family, source := job.Conn.Family, t.host.View().Current.ID
	if err := settings.Supported(family); err != nil {
		t.host.Tell(widgets.Warning, err.Error())
		return
	}
	body := []fyne.CanvasObject{shell.Plain(fmt.Sprintf("Every other %s is given what %s holds. What is typed or "+
		"loaded in the form is not included. The changes are shown first.", family.Noun, family.Board(source)))}
	withCellCount := widgets.NewCheck("", false, nil)
	if count, ok := form.CellCount(family); ok {
		withCellCount.Text = fmt.Sprintf("Copy %q too (only if all %s have the same number of cells)",
			count.Label, family.Nouns())
		body = append(body, withCellCount)
	}
	title := fmt.Sprintf("Copy %s to the others", family.Board(source))
	t.host.Ask(title, body, shell.Usual("Show the changes", func() {
		asked := withCellCount.Checked
		t.host.Propose(job, func(ctx context.Context, job settings.Job) (*change.Proposal, error) {
			return form.Copy(ctx, job, source, asked)
		}, nil)
	}))
}

func (t *Tab) askToDiscard() {
	draft := t.draft()
	discard := func() {
		draft.DropEdits()
		draft.File = nil
		t.host.Refresh()
	}
	if !draft.unsaved() {
		discard()
		return
	}
	loss := shell.Plain(phrase.Count(draft.Edits(), "typed value") + " would be lost.")
	t.host.Ask("Discard the edits?", []fyne.CanvasObject{loss}, shell.Harmful("Discard", discard))
}
