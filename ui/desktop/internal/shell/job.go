package shell

import (
	"context"
	"errors"
	"packwright/ui/desktop/widgets"
	"sync"
)

// Job is long work in progress. There is one at a time.
type Job struct {
	Title    string
	Cancel   context.CancelFunc
	Progress Progress
}

// Progress is how far a job is, for the status bar. It is safe for use from any goroutine.
type Progress struct {
	mu    sync.Mutex
	doing string
	share float64
}

// Steps says how many of the job's steps are done.
func (p *Progress) Steps(done, total int) { p.Share(float64(done) / float64(max(total, 1))) }

// Share says how much of the job is done, from 0 to 1.
func (p *Progress) Share(done float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.share = done
}

// Doing names the step that the job is at.
func (p *Progress) Doing(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.doing = text
}

// Latest gives what was last said.
func (p *Progress) Latest() (doing string, share float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.doing, p.share
}

// Work runs off the window's thread. What it returns, if not nil, then runs on it.
type Work func(ctx context.Context, progress *Progress) (then func(), err error)

// Jobs runs one job at a time.
type Jobs struct {
	loop    *Loop
	status  *StatusLine
	dialogs *Dialogs
	running *Job
}

// Job is the job in progress, or nil.
func (j *Jobs) Job() *Job { return j.running }

// Busy reports, and tells the user, that a job is in the way.
func (j *Jobs) Busy() bool {
	if j.running == nil {
		return false
	}
	j.status.Tell(widgets.Warning, j.running.Title+" is still going on. Wait for it, or cancel it.")
	return true
}

// CancelJob cancels the job in progress, if there is one.
func (j *Jobs) CancelJob() {
	if j.running != nil {
		j.running.Cancel()
	}
}

// Run does work with progress and a Cancel button. failure heads its error.
func (j *Jobs) Run(title, failure string, work Work) {
	if j.Busy() {
		return
	}
	ctx, cancel := context.WithCancel(j.loop.life)
	job := &Job{Title: title, Cancel: cancel}
	j.running = job
	j.loop.Background(func(context.Context) func() {
		defer cancel()
		then, err := work(ctx, &job.Progress)
		return func() { j.finish(failure, then, err) }
	})
	j.loop.Refresh()
}

func (j *Jobs) finish(failure string, then func(), err error) {
	j.running = nil
	if then != nil {
		then()
	}
	if errors.Is(err, context.Canceled) {
		j.status.Tell(widgets.Muted, failure+": cancelled")
	} else if err != nil {
		j.dialogs.Fail(failure, err)
	}
	j.loop.Refresh()
}
