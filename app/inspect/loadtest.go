package inspect

import (
	"cmp"
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/protocol"
	"time"
)

// DefaultLoadWait is how long a load test waits for the load unless the user says otherwise.
const DefaultLoadWait = time.Minute

const (
	// holdFor lets every board measure the step to its end.
	holdFor = measureFor + time.Second
	// stragglers is how long after the first step other boards may show it, or a larger load may follow.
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
	test := loadTestTimer{asked: time.Now(), wait: wait}
	return w.watch(ctx, func(monitor.Snapshot) bool {
		stage, done, over := test.advance(time.Now(), w.boards)
		w.tell(stage, done)
		return over
	})
}

// loadTestTimer decides when a load test has seen enough.
type loadTestTimer struct {
	asked time.Time
	wait  time.Duration
	// steps counts those of all boards. first and newest are when it grew.
	steps         int
	first, newest time.Time
}

func (t *loadTestTimer) advance(now time.Time, boards map[protocol.ID]*Board) (stage string, done float64, over bool) {
	steps, stepped, large := 0, 0, false
	for _, b := range boards {
		total := b.steps.total()
		if total.count == 0 {
			continue
		}
		steps += total.count
		stepped++
		large = large || abs(total.telling.Typical) >= smallStep || total.telling.resistive != 0
	}
	if steps > t.steps {
		t.steps, t.first, t.newest = steps, cmp.Or(t.first, now), now
	}
	if steps == 0 {
		waited := min(1, now.Sub(t.asked).Seconds()/t.wait.Seconds())
		return StageLoad, restedAt + (loadedAt-restedAt)*waited, waited == 1
	}
	held, measured := now.Sub(t.first), now.Sub(t.newest) >= holdFor
	complete := large && stepped == len(boards)
	over = measured && (complete || held >= stragglers) || held >= stragglers+holdFor
	stage, needed := StageHold, holdFor
	if !large {
		stage, needed = StageMore, stragglers
	}
	return stage, loadedAt + (1-loadedAt)*min(1, held.Seconds()/needed.Seconds()), over
}
