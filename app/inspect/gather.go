package inspect

import (
	"cmp"
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/settings"
	"packwright/protocol"
	"time"
)

// DefaultWatch is how long to watch unless the user says otherwise.
const DefaultWatch = 3 * time.Second

// ErrPaused means that the monitor is paused, so that there is nothing to watch.
var ErrPaused = errors.New("polling is paused; resume it and inspect again")

// Progress is told what is being done, and the share that is done, from 0 to 1.
type Progress func(stage string, done float64)

// The stages that [Progress] is told.
const (
	StageWatching = "Watching"
	StageSettings = "Reading settings"
	// The stages of a load test.
	StageRest = "Measuring at rest: leave the load off"
	StageLoad = "Switch the load on now"
	StageHold = "Measuring under load: hold it steady"
	StageMore = "The load is small: hold it, or switch on a larger one"
)

// settingsShare is the part of the progress that reading the settings takes.
const settingsShare = 0.2

// Gather watches a monitor of conn for at least the given time (0 for
// [DefaultWatch]), and reads the settings. Progress may be nil. If ctx ends
// first, what was seen is returned with the error, marked as cut short.
func Gather(
	ctx context.Context, conn *connection.Conn, m *monitor.Monitor, watch time.Duration, progress Progress,
) (Evidence, error) {
	w := newWatcher(conn, m, progress)
	defer w.feed.Close()
	return w.finish(ctx, w.inspect(ctx, cmp.Or(watch, DefaultWatch)))
}

// inspect reads the settings early in a long watch, so that one that is cut short has them.
func (w *watcher) inspect(ctx context.Context, least time.Duration) error {
	first, share := min(least, DefaultWatch), 0.0
	if len(w.conn.Family.Settings) > 0 {
		share = settingsShare * first.Seconds() / least.Seconds()
	}
	watched := first.Seconds()/least.Seconds() - share
	err := w.watch(ctx, func(snapshot monitor.Snapshot) bool {
		done := w.done(snapshot, first)
		w.tell(StageWatching, done*watched)
		return done == 1
	})
	if err != nil {
		return err
	}
	if least > first {
		if err := w.readSettings(ctx, watched, share); err != nil {
			return err
		}
		err := w.watch(ctx, func(snapshot monitor.Snapshot) bool {
			done := w.done(snapshot, least)
			w.tell(StageWatching, done)
			return done == 1
		})
		if err != nil {
			return err
		}
	}
	return w.readSettings(ctx, watched, share)
}

// readSettings reads those that are still lacking, and moves the progress on by
// share. It fails only if the inspection cannot go on: a board whose settings
// stay nil becomes a finding.
func (w *watcher) readSettings(ctx context.Context, from, share float64) error {
	var ids []protocol.ID
	for _, known := range w.monitor.Snapshot().Boards {
		b := w.boards[known.ID]
		if b != nil && b.Settings == nil && known.Identity.CheckAccess() == nil {
			ids = append(ids, b.ID)
		}
	}
	if len(ids) == 0 || len(w.conn.Family.Settings) == 0 {
		return nil
	}
	read, err := settings.Read(ctx, w.conn, ids, func(done, total int) {
		w.tell(StageSettings, from+share*float64(done)/float64(max(total, 1)))
	})
	for _, held := range read {
		w.boards[held.ID].Settings = held.Values
		w.answered(held.ID)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if errors.Is(err, protocol.ErrPortLost) {
		return err
	}
	return nil
}

// finish gives the evidence after the watch has ended with err.
func (w *watcher) finish(ctx context.Context, err error) (Evidence, error) {
	if err != nil && ctx.Err() == nil {
		return Evidence{}, err
	}
	evidence := w.seen
	evidence.CutShort = err != nil
	for i, b := range evidence.Boards {
		if observed := w.boards[b.ID]; observed != nil {
			evidence.Boards[i].Settings = observed.Settings
		}
	}
	return evidence, err
}
