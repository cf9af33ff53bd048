package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/bus"
	"slices"
	"time"
)

// DefaultWatch is how long to watch unless the user says otherwise.
const DefaultWatch = 3 * time.Second

const (
	// enoughReadings from each board are awaited, however slow its family.
	enoughReadings = 3
	// hopeless is how many requests may fail before a board is no longer awaited.
	hopeless = 8
	// overtime bounds that wait.
	overtime     = 30 * time.Second
	portPatience = 5 * time.Second
	lookEvery    = 100 * time.Millisecond
	// watchShare is the part of the progress that watching takes when settings follow.
	watchShare = 0.8
)

// ErrPaused means that the monitor is paused, so that there is nothing to watch.
var ErrPaused = errors.New("polling is paused; resume it and inspect again")

// Progress is told what is being done, and the share that is done, from 0 to 1.
type Progress func(stage string, done float64)

// Gather watches a monitor of conn for at least the given time (0 for
// [DefaultWatch]), then reads the settings. Progress may be nil.
func Gather(ctx context.Context, conn *connection.Conn, m *monitor.Monitor, watch time.Duration, progress Progress) (Evidence, error) {
	if progress == nil {
		progress = func(string, float64) {}
	}
	w := &watcher{
		conn: conn, monitor: m, least: cmp.Or(watch, DefaultWatch), started: time.Now(),
		boards: map[protocol.ID]*Board{}, baseline: conn.Log.Counters(),
	}
	share := 1.0
	if settings.Supported(conn.Family) == nil {
		share = watchShare
	}
	if err := w.watch(ctx, func(done float64) { progress("Watching", done*share) }); err != nil {
		return Evidence{}, err
	}
	evidence := w.evidence()
	if share < 1 {
		err := readSettings(ctx, conn, evidence.Boards, func(done, total int) {
			progress("Reading settings", share+(1-share)*float64(done)/float64(max(total, 1)))
		})
		if err != nil {
			return Evidence{}, err
		}
	}
	return evidence, nil
}

type watcher struct {
	conn    *connection.Conn
	monitor *monitor.Monitor
	least   time.Duration
	started time.Time
	boards  map[protocol.ID]*Board
	// baseline holds each board's counters at its first reading: what searching
	// for it and waking it cost says nothing about its link.
	baseline map[protocol.ID]bus.Counters
}

func (w *watcher) watch(ctx context.Context, progress func(done float64)) error {
	feed := w.monitor.Subscribe()
	defer feed.Close()
	ticker := time.NewTicker(lookEvery)
	defer ticker.Stop()
	portSeen, done := w.started, 0.0
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case sample, open := <-feed.C:
			if !open {
				return errors.New("the connection was closed during the inspection")
			}
			w.observe(sample.Reading)
		case <-ticker.C:
			switch snapshot := w.monitor.Snapshot(); {
			case snapshot.Paused:
				return ErrPaused
			case !snapshot.Lost:
				portSeen, done = time.Now(), max(done, w.done(snapshot))
				if progress(done); done == 1 {
					return nil
				}
			case time.Since(portSeen) > portPatience:
				return fmt.Errorf("%w during the inspection; check the adapter's cable and inspect again", protocol.ErrPortLost)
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

// done is the lesser of the time watched and the readings gathered, each as a share.
func (w *watcher) done(snapshot monitor.Snapshot) float64 {
	elapsed := time.Since(w.started)
	if elapsed >= w.least+overtime {
		return 1
	}
	gathered, counters := 0, w.conn.Log.Counters()
	for _, b := range snapshot.Boards {
		if w.link(b.ID, counters).Failures() >= hopeless || errors.Is(b.Problem, protocol.ErrImplausible) {
			gathered += enoughReadings
		} else if seen := w.boards[b.ID]; seen != nil {
			gathered += min(seen.Readings, enoughReadings)
		}
	}
	done := min(1, elapsed.Seconds()/w.least.Seconds())
	if wanted := enoughReadings * len(snapshot.Boards); gathered < wanted {
		return min(done, float64(gathered)/float64(wanted))
	}
	return done
}

func (w *watcher) link(id protocol.ID, counters map[protocol.ID]bus.Counters) Link {
	now, before := counters[id], w.baseline[id]
	return Link{now.Requests - before.Requests, now.Timeouts - before.Timeouts, now.Checksums - before.Checksums}
}

func (w *watcher) evidence() Evidence {
	snapshot, counters := w.monitor.Snapshot(), w.conn.Log.Counters()
	e := Evidence{
		Family: w.conn.Family, Port: snapshot.Port, Started: w.started, Watched: time.Since(w.started),
		Gaps: snapshot.Gaps, Garbled: snapshot.Garbled,
	}
	for _, known := range snapshot.Boards {
		b := *cmp.Or(w.boards[known.ID], &Board{ID: known.ID})
		b.Identity, b.Link = known.Identity, w.link(b.ID, counters)
		if known.Stale || b.Readings == 0 {
			b.Problem = known.Problem
		}
		e.Boards = append(e.Boards, b)
	}
	return e
}

// readSettings fails only if the inspection cannot go on. A board whose
// settings stay nil becomes a finding.
func readSettings(ctx context.Context, conn *connection.Conn, boards []Board, progress settings.Progress) error {
	var ids []protocol.ID
	for _, b := range boards {
		if b.Readings > 0 {
			ids = append(ids, b.ID)
		}
	}
	if len(ids) == 0 {
		return nil
	}
	read, err := settings.Read(ctx, conn, ids, progress)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if errors.Is(err, protocol.ErrPortLost) {
		return err
	}
	for _, held := range read {
		if i := slices.IndexFunc(boards, func(b Board) bool { return b.ID == held.ID }); i >= 0 {
			boards[i].Settings = held.Values
			if protocol.IsLineFault(boards[i].Problem) { // it answers again, and its link's counters tell the rest
				boards[i].Problem = nil
			}
		}
	}
	return nil
}

// UsualSettings gives each setting's most common value.
func (e Evidence) UsualSettings() protocol.Values {
	var boards []settings.Board
	for _, b := range e.Boards {
		if b.Settings != nil {
			boards = append(boards, settings.Board{ID: b.ID, Values: b.Settings})
		}
	}
	return settings.Usual(boards)
}
