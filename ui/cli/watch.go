package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/record"
	"packwright/app/scan"
	"packwright/internal/app/userfile"
	"packwright/internal/app/userpath"
	"packwright/protocol"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"
)

// watcher is one run of watch.
type watcher struct {
	*program
	duration time.Duration
	csv      string
	options  record.Options

	conn       *connection.Conn
	monitor    *monitor.Monitor
	readings   int
	eventsSeen int
	advised    bool
}

func (p *program) watchCommand() *cobra.Command {
	w := &watcher{program: p}
	cmd := &cobra.Command{
		Use: "watch", Short: "Print or record readings as they come", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error { return w.run(cmd.Context()) },
	}
	cmd.Flags().DurationVar(&w.duration, "for", 0, "stop after this long, such as 30s (default: at Ctrl-C)")
	cmd.Flags().DurationVar(&w.options.Every, "every", record.DefaultEvery,
		"the time between a board's readings; 0 gives each one")
	cmd.Flags().StringVar(&w.csv, "csv", "", "record to this `file`")
	cmd.Flags().BoolVar(&w.options.DecimalComma, "decimal-comma", false, "record with semicolons and decimal commas")
	cmd.Flags().BoolVar(&w.options.Overwrite, "overwrite", false, "replace the file if it exists")
	return cmd
}

func (w *watcher) run(ctx context.Context) error {
	q, err := w.query(nil)
	if err != nil {
		return err
	}
	if err := w.checkFlags(); err != nil {
		return err
	}
	others, err := w.find(ctx, q)
	if err != nil {
		return err
	}
	defer others.Stop()
	defer w.conn.Close()
	// Watching is one request after another and keeps next to nothing. A second
	// thread only adds wake-ups, and the default heap only memory.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	defer debug.SetGCPercent(debug.SetGCPercent(25))
	debug.FreeOSMemory()
	w.say("Watching %s on %s.", w.conn.Family.Title, w.conn.Port())

	ctx, stop := context.WithCancel(ctx)
	var search sync.WaitGroup
	defer search.Wait()
	defer stop()
	if w.duration > 0 {
		defer time.AfterFunc(w.duration, stop).Stop()
	}
	w.monitor = monitor.Start(w.conn, q.IDs)
	defer w.monitor.Stop()
	search.Go(func() {
		err := scan.Complete(ctx, w.conn, q.IDs, nil)
		if err == nil {
			err = w.complete(pack{Conn: w.conn, all: q.IDs == nil})
		}
		if err != nil && ctx.Err() == nil {
			w.say("Warning: %v.", err)
		}
	})
	search.Go(func() {
		for _, note := range others.Wait(ctx).Notes() {
			w.say("Note: %s", note)
		}
	})
	return w.watch(ctx)
}

// find connects to the first pack that answers, and goes on looking at the other ports.
func (w *watcher) find(ctx context.Context, q scan.Query) (others *scan.Others, err error) {
	line := w.progress(searching)
	defer line.End()
	q.Status = line.Say
	w.conn, others, err = scan.FirstAndOthers(ctx, q)
	return others, err
}

func (w *watcher) checkFlags() error {
	if w.duration < 0 || w.options.Every < 0 {
		return errors.New("--for and --every cannot be negative; give a time such as 30s")
	}
	if w.csv == "" {
		return nil
	}
	path, err := userpath.ToRecord(w.csv)
	if err != nil {
		return err
	}
	dir, _ := w.userHome() // without one, there are no records to spare
	if err := userfile.Check(dir, path); err != nil {
		return err
	}
	w.csv = path
	info, err := os.Stat(w.csv)
	// A pipe or a device holds nothing that could be lost.
	w.options.Overwrite = w.options.Overwrite || w.yes || err == nil && !info.Mode().IsRegular()
	if err == nil && !w.options.Overwrite {
		return fmt.Errorf("%s: %w; give another name, or add --overwrite", w.csv, record.ErrExists)
	}
	return nil
}

func (w *watcher) watch(ctx context.Context) error {
	feed := w.monitor.Subscribe()
	feed.IncludeUnreadable()
	if w.csv == "" {
		return w.follow(ctx, feed, nil)
	}
	recorder, err := w.startRecording()
	if err != nil {
		return err
	}
	err = errors.Join(w.follow(ctx, feed, recorder.Done()), recorder.Stop())
	if err == nil {
		w.say("Rows recorded in %s: %d.", w.csv, recorder.Rows())
	}
	return err
}

// startRecording first keeps a copy of a file that it replaces.
func (w *watcher) startRecording() (recorder *record.Recorder, err error) {
	dir, _ := w.userHome() // without one, only replacing a file fails, and says why
	saved, err := userfile.Replace(dir, w.csv, func() (err error) {
		recorder, err = record.Start(w.csv, w.conn.Family, w.monitor.Subscribe(), w.options)
		return err
	})
	if err == nil && saved.Kept != "" {
		w.say("Recording to %s.%s", w.csv, saved.Note())
	}
	return recorder, err
}

// follow prints each reading, or each board's newest at every interval, until ctx or the recording ends.
func (w *watcher) follow(ctx context.Context, feed *monitor.Feed, recordingEnded <-chan struct{}) error {
	var interval <-chan time.Time
	if w.options.Every > 0 {
		interval = time.Tick(w.options.Every)
	}
	news := time.Tick(200 * time.Millisecond)
	fresh := map[protocol.ID]monitor.Sample{}
	for {
		var err error
		select {
		case sample := <-feed.C:
			fresh[sample.Reading.ID] = sample
			if !sample.Unreadable {
				w.readings++
			}
			if sample.Dropped > 0 {
				w.say("%d readings were not printed, because the output was too slow.", sample.Dropped)
			}
			if interval == nil {
				err = w.print(fresh)
			}
		case <-interval:
			err = w.print(fresh)
		case <-news:
			w.sayEvents()
			w.adviseOnce()
		case <-recordingEnded:
			return nil
		case <-ctx.Done():
			w.sayEvents()
			if w.readings == 0 {
				return errors.New("no reading came; watch for longer, or try \"packwright read\" to see why")
			}
			return w.print(fresh)
		}
		if err != nil {
			return err
		}
	}
}

// print prints readings and empties the map. With a long interval, one that has grown old is left out.
func (w *watcher) print(fresh map[protocol.ID]monitor.Sample) error {
	defer clear(fresh)
	if len(fresh) == 0 || w.csv != "" && !w.json {
		return nil
	}
	result := readingsJSON{Time: time.Now().Format(timeLayout), Port: w.conn.Port(), Family: w.conn.Family.Name}
	for _, id := range slices.Sorted(maps.Keys(fresh)) {
		board, sample := w.monitor.Board(id), fresh[id]
		outdated := board.Stale && w.options.Every > 0
		if sample.Unreadable {
			outdated = !board.Unreadable()
		}
		switch {
		case outdated:
		case w.json && sample.Unreadable:
			result.Devices = append(result.Devices, newUnreadableJSON(w.conn.Family, board))
		case w.json:
			result.Devices = append(result.Devices, newDeviceJSON(w.conn.Family, sample.Reading, board.Identity))
		default:
			if _, err := fmt.Fprintln(w.Out, deviceLine(w.conn.Family, sample.Reading)); err != nil {
				return fmt.Errorf("print a reading: %w", err)
			}
		}
	}
	if result.Devices == nil {
		return nil
	}
	return w.printJSON(result)
}

func (w *watcher) sayEvents() {
	news, next := w.conn.Events.Since(w.eventsSeen)
	w.eventsSeen = next
	for _, event := range news {
		w.say("%s  %s: %s", event.Time.Format(time.TimeOnly), event.Source, event.Text)
	}
}

func (w *watcher) adviseOnce() {
	if w.advised {
		return
	}
	if advice := w.conn.LatencyAdvice(); advice != "" {
		w.advised = true
		w.say("%s", advice)
	}
}
