package shell

import (
	"context"
	"packwright/app/settings"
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

// RunOn is [Jobs.Run] for a job on the pack. It first lets the searches end: that for more boards,
// so that "all" means all, and that of the other ports, so that the job knows of any other pack.
func (c *Changes) RunOn(job settings.Job, title, failure string, work BoardWork) {
	c.runOn(job, title, failure, func(ctx context.Context, progress *Progress) ([]string, error) {
		progress.Doing("waiting until the other ports are searched, which picking the port spares")
		return c.session.station.AwaitRivals(ctx)
	}, work)
}

// ReadOn is [Changes.RunOn] for a job that changes no board, and so need not wait for the other ports.
func (c *Changes) ReadOn(job settings.Job, title, failure string, work BoardWork) {
	c.runOn(job, title, failure, func(context.Context, *Progress) ([]string, error) { return nil, nil }, work)
}

// rivalFinder lists the other ports that may hold the pack that is meant.
type rivalFinder func(context.Context, *Progress) ([]string, error)

func (c *Changes) runOn(job settings.Job, title, failure string, findRivals rivalFinder, work BoardWork) {
	c.jobs.Run(title, failure, func(ctx context.Context, progress *Progress) (func(), error) {
		if job.Network {
			progress.Doing("waiting until all boards are found")
			if _, err := c.session.AwaitPack(ctx); err != nil {
				return nil, err
			}
		}
		rivals, err := findRivals(ctx, progress)
		if err != nil {
			return nil, err
		}
		progress.Doing("")
		job.Others, job.Progress = rivals, progress.Steps
		return work(ctx, job)
	})
}
