package desktop

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"time"
)

// invalid names the typed values that cannot be written, or returns nil.
func (t *settingsTab) invalid() error {
	var problems []error
	for _, s := range t.draft.Family.Settings {
		if field := t.draft.Field(s, t.board()); field.Typed && field.Err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", s.Label, field.Err))
		}
	}
	return errors.Join(problems...)
}

// write sends the form's changes. With none, a network write copies the active board to the rest.
func (t *settingsTab) write(network bool) {
	w := t.w
	job, ok := w.boardJob(network)
	if !ok {
		return
	}
	draft := t.use(job.Conn.Family)
	file, _ := draft.Over(settings.File{}) // invalid gives its error, and more
	if err := errors.Join(settings.Supported(draft.Family), t.invalid()); err != nil {
		w.fail("Nothing was written", err)
		return
	}
	source := w.view.active.ID
	c := change{job: job, title: "Write to all network", verb: "Write", done: func(entry journal.Entry) {
		if entry.OK() {
			draft.DropEdits()
		}
	}}
	switch {
	case !network && draft.Empty():
		w.tell(widgets.Muted, "Nothing has been edited, so there is nothing to write.")
		return
	case !network:
		c.title = "Write to " + job.Conn.Family.Board(source)
	case draft.Empty():
		c.intro = fmt.Sprintf("Nothing has been edited, so this copies the settings of %s to the others.", job.Conn.Family.Board(source))
	}
	if draft.File != nil {
		file.Serials = draft.File.Serials
	}
	copying := draft.Empty()
	w.prepare(c, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
		if copying {
			boards, err := settings.Read(ctx, job.Conn, []protocol.ID{source}, nil)
			if err != nil {
				return nil, err
			}
			file.Shared = boards[0].Values
		}
		return settings.PrepareFile(ctx, job, file, targets(job, source))
	})
}

func (w *Window) undo() {
	job, ok := w.boardJob(false)
	if !ok {
		return
	}
	last, err := settings.LastWrite(job.Home)
	if err != nil {
		w.tell(widgets.Warning, err.Error())
		return
	}
	c := change{job: job, title: "Undo the last write", verb: "Undo", intro: "This puts back what was replaced at " + last.Time.Local().Format(time.DateTime) + "."}
	w.prepare(c, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
		return settings.PrepareUndo(ctx, job, last)
	})
}
