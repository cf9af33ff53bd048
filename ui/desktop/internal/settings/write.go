package settings

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
)

// invalid names the typed values that cannot be written, or returns nil.
func (t *Tab) invalid() error {
	var problems []error
	for _, s := range t.draft.Family.Settings {
		if field := t.draft.Field(s, t.board()); field.Typed && field.Err != nil {
			problems = append(problems, fmt.Errorf("%s: %host", s.Label, field.Err))
		}
	}
	return errors.Join(problems...)
}

// Write sends the form's changes. With none, a network write copies the active board to the rest.
func (t *Tab) Write(network bool) {
	host := t.host
	job, ok := host.BoardJob(network)
	if !ok {
		return
	}
	draft := t.use(job.Conn.Family)
	file, _ := draft.Over(settings.File{}) // invalid gives its error, and more
	if err := errors.Join(settings.Supported(draft.Family), t.invalid()); err != nil {
		host.Fail("Nothing was written", err)
		return
	}
	source := host.View().Current.ID
	c := shell.Change{Job: job, Title: "Write to all network", Verb: "Write", Done: func(entry journal.Entry) {
		if entry.OK() {
			draft.DropEdits()
		}
	}}
	switch {
	case !network && draft.Empty():
		host.Tell(widgets.Muted, "Nothing has been edited, so there is nothing to write.")
		return
	case !network:
		c.Title = "Write to " + job.Conn.Family.Board(source)
	case draft.Empty():
		c.Intro = fmt.Sprintf("Nothing has been edited, so this copies the settings of %s to the others.", job.Conn.Family.Board(source))
	}
	if draft.File != nil {
		file.Serials = draft.File.Serials
	}
	copying := draft.Empty()
	host.Prepare(c, func(ctx context.Context, job settings.Job) (*settings.Plan, error) {
		if copying {
			boards, err := settings.Read(ctx, job.Conn, []protocol.ID{source}, nil)
			if err != nil {
				return nil, err
			}
			file.Shared = boards[0].Values
		}
		return settings.PrepareFile(ctx, job, file, shell.Targets(job, source))
	})
}
