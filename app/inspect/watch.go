package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/protocol/bus"
	"time"
)

const (
	// enoughReadings from each board are awaited, however slow its family.
	enoughReadings = 3
	// mostFailures is how many requests may fail before a board is no longer awaited.
	mostFailures = 8
	// overtime bounds that wait.
	overtime     = 30 * time.Second
	portPatience = 5 * time.Second
	lookEvery    = 100 * time.Millisecond
)

// watcher gathers evidence from a monitor's readings.
type watcher struct {
	conn     *connection.Conn
	monitor  *monitor.Monitor
	feed     *monitor.Feed
	progress Progress
	// told is the furthest that the progress has been.
	told    float64
	started time.Time
	boards  map[protocol.ID]*Board
	// baseline holds each board's counters at its first reading: what searching
	// for it and waking it cost says nothing about its link.
	baseline map[protocol.ID]bus.Counters
	// implausible holds why a board could not be read at some time, even if it could later.
	implausible map[protocol.ID]error
	// seen is the evidence as it stood when watching last stopped.
	seen Evidence
}

func newWatcher(conn *connection.Conn, m *monitor.Monitor, progress Progress) *watcher {
	return &watcher{
		conn: conn, monitor: m, feed: m.Subscribe(), progress: progress, started: time.Now(),
		boards: map[protocol.ID]*Board{}, baseline: conn.Log.Counters(), implausible: map[protocol.ID]error{},
	}
}

func (w *watcher) tell(stage string, done float64) {
	w.told = max(w.told, done)
	if w.progress != nil {
		w.progress(stage, w.told)
	}
}

// watch takes in readings until enough says so.
func (w *watcher) watch(ctx context.Context, enough func(monitor.Snapshot) bool) error {
	defer func() { w.seen = w.evidence() }()
	ticker := time.NewTicker(lookEvery)
	defer ticker.Stop()
	portSeen := time.Now()
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case sample, open := <-w.feed.C:
			if !open {
				return errors.New("the connection was closed during the inspection")
			}
			w.observe(sample.Reading)
		case <-ticker.C:
			snapshot := w.monitor.Snapshot()
			w.noteProblems(snapshot)
			switch {
			case snapshot.Paused:
				return ErrPaused
			case !snapshot.Lost:
				portSeen = time.Now()
				if len(w.feed.C) == 0 && enough(snapshot) {
					return nil
				}
			case time.Since(portSeen) > portPatience:
				return fmt.Errorf("%w during the inspection; %s and inspect again",
					protocol.ErrPortLost, gateway.LostAdvice(snapshot.Port))
			}
		}
	}
}

func (w *watcher) observe(r protocol.Reading) {
	if w.boards[r.ID] == nil {
		w.boards[r.ID] = &Board{ID: r.ID}
		w.baseline[r.ID] = w.conn.Log.Counters()[r.ID]
	}
	w.boards[r.ID].Observe(w.conn.Family, r)
}

func (w *watcher) noteProblems(snapshot monitor.Snapshot) {
	for _, b := range snapshot.Boards {
		if errors.Is(b.Problem, protocol.ErrImplausible) {
			w.implausible[b.ID] = b.Problem
		}
	}
}

// answered clears a board's silence once it has been heard again. Its link's counters tell the rest.
func (w *watcher) answered(id protocol.ID) {
	for i, b := range w.seen.Boards {
		if b.ID == id && protocol.IsLineFault(b.Problem) {
			w.seen.Boards[i].Problem = nil
		}
	}
}

// done is the lesser of the time watched and the readings gathered, each as a share.
func (w *watcher) done(snapshot monitor.Snapshot, least time.Duration) float64 {
	elapsed := time.Since(w.started)
	if elapsed >= least+overtime {
		return 1
	}
	gathered, counters := 0, w.conn.Log.Counters()
	for _, b := range snapshot.Boards {
		// A relayed board has no requests of its own to count.
		relayLost := b.Identity.Relayed && b.Stale && b.Problem != nil
		if relayLost || w.link(b.ID, counters).hopeless() || w.implausible[b.ID] != nil {
			gathered += enoughReadings
		} else if seen := w.boards[b.ID]; seen != nil {
			gathered += min(seen.Readings, enoughReadings)
		}
	}
	done := min(1, elapsed.Seconds()/least.Seconds())
	if wanted := enoughReadings * len(snapshot.Boards); gathered < wanted {
		return min(done, float64(gathered)/float64(wanted))
	}
	return done
}

// hopeless has more patience with a board that answers many of its requests, as on a noisy line.
func (l Link) hopeless() bool {
	return l.Failures() >= mostFailures && 3*l.Failures() >= 2*l.Requests || l.Failures() >= 3*mostFailures
}

func (w *watcher) link(id protocol.ID, counters map[protocol.ID]bus.Counters) Link {
	now, before := counters[id], w.baseline[id]
	return Link{now.Requests - before.Requests, now.Timeouts - before.Timeouts, now.Checksums - before.Checksums}
}

func (w *watcher) evidence() Evidence {
	snapshot, counters := w.monitor.Snapshot(), w.conn.Log.Counters()
	e := Evidence{
		Family: w.conn.Family, Port: snapshot.Port, Started: w.started, Watched: time.Since(w.started),
		Gaps: snapshot.Gaps, Garbled: snapshot.Garbled, Only: w.monitor.Only(),
	}
	for _, known := range snapshot.Boards {
		b := *cmp.Or(w.boards[known.ID], &Board{ID: known.ID})
		b.Identity, b.Link = known.Identity, w.link(b.ID, counters)
		if known.Stale || b.Readings == 0 {
			b.Problem = known.Problem
		}
		b.Problem = cmp.Or(w.implausible[b.ID], b.Problem)
		e.Boards = append(e.Boards, b)
	}
	return e
}
