package shell

import (
	"context"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
)

// Changes runs jobs on the connected pack.
type Changes struct {
	session *Session
	jobs    *Jobs
	status  *StatusLine
	dialogs *Dialogs
}

// BoardWork is [Work] on the pack.
type BoardWork func(context.Context, settings.Job) (then func(), err error)

// ChangeWork changes boards, off the window's thread.
type ChangeWork func(context.Context, settings.Job) (journal.Entry, error)

// Planner reads the boards and plans a change, off the window's thread.
type Planner func(context.Context, settings.Job) (*settings.Plan, error)

// Change is a change of settings on its way through the one path: prepare, ask, apply, report.
type Change struct {
	Job         settings.Job
	Title, Verb string
	// Intro and Warning, if set, head the question.
	Intro, Warning string
	// Done, if set, is told how it ended.
	Done func(journal.Entry)
}

// BoardJob describes a change to the connected pack. It tells the user if there is none.
func (c *Changes) BoardJob(network bool) (settings.Job, bool) {
	v := c.session.view
	if v.Live == nil {
		c.status.Tell(widgets.Warning, "No pack is connected.")
		return settings.Job{}, false
	}
	c.session.keepBoard()
	return settings.Job{Conn: v.Live.Conn, Home: v.Home, Network: network, Others: v.Rivals()}, true
}

// Targets gives the boards that a job is for. A network job must have waited for the search to end.
func Targets(job settings.Job, active protocol.ID) []protocol.ID {
	if job.Network {
		return job.Conn.IDs()
	}
	return []protocol.ID{active}
}

// RunOn is [Jobs.Run] for a job on the pack. It first lets the searches end: that for more boards,
// so that "all" means all, and that of the other ports, so that the job knows of any other pack.
func (c *Changes) RunOn(job settings.Job, title, failure string, work BoardWork) {
	c.jobs.Run(title, failure, func(ctx context.Context, progress *Progress) (func(), error) {
		if job.Network {
			progress.Doing("waiting until all boards are found")
			if _, err := c.session.AwaitPack(ctx); err != nil {
				return nil, err
			}
		}
		progress.Doing("waiting until the other ports are searched")
		rivals, err := c.session.station.AwaitRivals(ctx)
		if err != nil {
			return nil, err
		}
		progress.Doing("")
		job.Others, job.Progress = rivals, progress.Steps
		return work(ctx, job)
	})
}

// Prepare plans a change, and goes on to [Changes.Confirm].
func (c *Changes) Prepare(what Change, plan Planner) {
	c.Propose(what.Job, func(ctx context.Context, job settings.Job) (*change.Proposal, error) {
		prepared, err := plan(ctx, job)
		if err != nil {
			return nil, err
		}
		return what.proposal(prepared), nil
	}, what.done)
}

// Confirm is [Changes.Offer] for a plan.
func (c *Changes) Confirm(what Change, plan *settings.Plan) { c.Offer(what.proposal(plan), what.done) }

func (c Change) proposal(plan *settings.Plan) *change.Proposal {
	p := change.Write(c.Job, plan)
	p.Title, p.Verb, p.Notes = c.Title, c.Verb, []string{c.Intro}
	return p
}

func (c Change) done(result change.Result) {
	if c.Done != nil {
		c.Done(result.Entry)
	}
}

// ChangeBoards runs a job that changes boards, and reports how each one ended. done may be nil.
func (c *Changes) ChangeBoards(job settings.Job, doing, what string, done func(journal.Entry), work ChangeWork) {
	c.RunOn(job, doing, what, func(ctx context.Context, job settings.Job) (func(), error) {
		entry, err := work(ctx, job)
		if len(entry.Boards) == 0 {
			return nil, err
		}
		return func() {
			c.session.settings.Forget()
			c.report(job.Conn.Family, what, change.Result{Entry: entry})
			if done != nil {
				done(entry)
			}
		}, err
	})
}
