package inspect

import (
	"cmp"
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/monitor"
	"time"
)

// DefaultLoadWait is how long a load test waits for the load unless the user says otherwise.
const DefaultLoadWait = time.Minute

const (
	// holdFor lets every board measure the step to its end.
	holdFor = measureFor + time.Second
	// stragglers is how long after the first board the others may show the step.
	stragglers = 15 * time.Second
	// The progress at the end of resting and of waiting.
	restedAt, loadedAt = 0.1, 0.8
)

// GatherLoadTest is [Gather] for a load test. It measures the pack at rest,
// tells progress to have the load switched on, and ends once that has been
// measured or after wait (0 for [DefaultLoadWait]).
func GatherLoadTest(
	ctx context.Context, conn *connection.Conn, m *monitor.Monitor, wait time.Duration, progress Progress,
) (Evidence, error) {
	if conn.Family.MaxCells == 0 {
		return Evidence{}, fmt.Errorf("a load test compares cells, and %s boards report none", conn.Family.Title)
	}
	w := newWatcher(conn, m, progress)
	defer w.feed.Close()
	evidence, err := w.finish(ctx, w.loadTest(ctx, cmp.Or(wait, DefaultLoadWait)))
	evidence.LoadTest = true
	return evidence, err
}

// loadTest reads the settings before the load comes on, so that it need not be held for them.
func (w *watcher) loadTest(ctx context.Context, wait time.Duration) error {
	err := w.watch(ctx, func(snapshot monitor.Snapshot) bool {
		done := w.done(snapshot, DefaultWatch)
		w.tell(StageRest, done*restedAt)
		return done == 1
	})
	if err == nil {
		err = w.readSettings(ctx, restedAt, 0)
	}
	if err != nil {
		return err
	}
	asked := time.Now()
	var first, newest time.Time // when boards first showed a step
	stepped := 0
	return w.watch(ctx, func(monitor.Snapshot) bool {
		if n := w.stepped(); n > stepped {
			stepped, newest = n, time.Now()
			first = cmp.Or(first, newest)
		}
		if stepped == 0 {
			w.tell(StageLoad, restedAt+(loadedAt-restedAt)*min(1, time.Since(asked).Seconds()/wait.Seconds()))
			return time.Since(asked) >= wait
		}
		w.tell(StageHold, loadedAt+(1-loadedAt)*min(1, time.Since(first).Seconds()/holdFor.Seconds()))
		return time.Since(newest) >= holdFor && (stepped == len(w.boards) || time.Since(first) >= stragglers)
	})
}

// stepped counts the boards that have shown a change of load.
func (w *watcher) stepped() int {
	n := 0
	for _, b := range w.boards {
		if b.Step() != nil {
			n++
		}
	}
	return n
}
