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
