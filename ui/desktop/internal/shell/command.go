package shell

import (
	"context"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
)

// Command sends a control to the active board or to all, after asking if it can do harm.
func (c *Changes) Command(command maintenance.Command, network bool) {
	job, ok := c.BoardJob(network || command.Control.Broadcast)
	if !ok {
		return
	}
	command.IDs = []protocol.ID{c.session.view.Current.ID}
	c.Propose(job, func(ctx context.Context, job settings.Job) (*change.Proposal, error) {
		return change.Control(ctx, job, command)
	}, nil)
}

// Undo offers to put back what the last write to this pack replaced.
func (c *Changes) Undo() {
	job, ok := c.BoardJob(false)
	if !ok {
		return
	}
	c.Propose(job, func(ctx context.Context, job settings.Job) (*change.Proposal, error) {
		if _, err := c.session.AwaitPack(ctx); err != nil { // the write may have been to any of its boards
			return nil, err
		}
		return change.Undo(ctx, job, nil)
	}, nil)
}
