package desktop

import (
	"context"
	"errors"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"sync/atomic"
)

// job is long work in progress. There is one at a time.
type job struct {
	title    string
	cancel   context.CancelFunc
	permille atomic.Int32
}

// work runs off the window's thread. What it returns, if not nil, then runs on it.
type work func(ctx context.Context, progress settings.Progress) (then func(), err error)

// busy reports, and tells the user, that a job is in the way.
func (w *Window) busy() bool {
	if w.job != nil {
		w.tell(widgets.Warning, w.job.title+" is still going on. Wait for it, or cancel it.")
	}
	return w.job != nil
}

// run does work with progress and a Cancel button. failure heads its error.
func (w *Window) run(title, failure string, do work) {
	if w.busy() {
		return
	}
	ctx, cancel := context.WithCancel(w.life)
	j := &job{title: title, cancel: cancel}
	w.job = j
	w.workers.Go(func() {
		defer cancel()
		then, err := do(ctx, func(done, total int) { j.permille.Store(int32(1000 * done / max(total, 1))) })
		w.dispatch(func() {
			w.job = nil
			if then != nil {
				then()
			}
			if errors.Is(err, context.Canceled) {
				w.tell(widgets.Muted, failure+": cancelled")
			} else if err != nil {
				w.fail(failure, err)
			}
			w.refresh()
		})
	})
	w.refresh()
}

// boardJob describes a change to the connected pack. It tells the user if there is none.
func (w *Window) boardJob(network bool) (settings.Job, bool) {
	if w.view.Live == nil {
		w.tell(widgets.Warning, "No pack is connected.")
		return settings.Job{}, false
	}
	return settings.Job{Conn: w.view.Live.Conn, Home: w.link.home(), Network: network}, true
}

// targets gives the boards that a job is for. A network job must have waited for the search to end.
func targets(job settings.Job, active protocol.ID) []protocol.ID {
	if job.Network {
		return job.Conn.IDs()
	}
	return []protocol.ID{active}
}

// runOn is run for a job on the pack. It first lets the search for more boards
// end, so that "all" means all.
func (w *Window) runOn(job settings.Job, title, failure string, do func(context.Context, settings.Job) (func(), error)) {
	w.run(title, failure, func(ctx context.Context, progress settings.Progress) (func(), error) {
		if job.Network {
			if _, err := w.station.AwaitPack(ctx); err != nil {
				return nil, err
			}
		}
		job.Progress = progress
		return do(ctx, job)
	})
}
