package shell

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// TickEvery is how often the window is refreshed. It is slower than the readings: digits that change
// ten times a second cannot be read, and each change repaints the whole window.
const TickEvery = 200 * time.Millisecond

// Loop joins the window's thread and the goroutines that work for it.
type Loop struct {
	post    func(func())
	refresh func()
	life    context.Context
	end     context.CancelFunc
	workers sync.WaitGroup
}

func newLoop(post func(func()), refresh func()) *Loop {
	life, end := context.WithCancel(context.Background())
	return &Loop{post: post, refresh: refresh, life: life, end: end}
}

// Refresh brings what is on screen up to date, without waiting for the next tick.
func (l *Loop) Refresh() { l.refresh() }

// Background does work that the user does not wait for. What it returns, if not nil, then runs on the window's thread.
func (l *Loop) Background(work func(ctx context.Context) (then func())) {
	l.workers.Go(func() {
		if then := work(l.life); then != nil {
			l.dispatch(then)
		}
	})
}

// dispatch runs f on the window's thread, unless the window has stopped.
func (l *Loop) dispatch(f func()) {
	l.post(func() {
		if l.life.Err() == nil {
			f()
		}
	})
}

// StartTicking refreshes the window until the work is ended.
func (l *Loop) StartTicking() {
	l.workers.Go(func() {
		// The dispatcher's queue is unbounded and stalls during a resize, so only one call may wait in it.
		var waiting atomic.Bool
		ticks := time.Tick(TickEvery)
		for {
			select {
			case <-l.life.Done():
				return
			case <-ticks:
			}
			if waiting.CompareAndSwap(false, true) {
				l.dispatch(func() {
					waiting.Store(false)
					l.refresh()
				})
			}
		}
	})
}

// EndWork cancels all work. It may be called from any goroutine.
func (l *Loop) EndWork() { l.end() }

// AwaitWork waits until all work has ended.
func (l *Loop) AwaitWork() { l.workers.Wait() }
