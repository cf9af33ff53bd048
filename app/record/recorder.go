// Package record writes readings and events as CSV, and opens recordings again.
package record

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"packwright/app/monitor"
	"packwright/app/textfile"
	"packwright/internal/app/held"
	"packwright/internal/app/userpath"
	"packwright/protocol"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"
)

const flushEvery = time.Second

// The failures that a caller can do something about.
var (
	ErrExists   = errors.New("the file already exists")
	ErrDiskFull = errors.New("the disk is full")
)

// Options says how to record.
type Options struct {
	// Every is the time between a board's rows; 0 records every reading. See [DefaultEvery].
	Every time.Duration
	// DecimalComma writes 3,712 and separates with semicolons.
	DecimalComma bool
	// Overwrite allows an existing file to be replaced.
	Overwrite bool
}

// Recorder is a recording in progress.
type Recorder struct {
	path    string
	file    file
	out     *bufio.Writer
	encoder encoder
	thinner *thinner
	endFeed func()

	rows, dropped atomic.Int64
	done          chan struct{}
	err           error // set before done is closed
}

type file interface {
	io.WriteCloser
	Sync() error
}

// unsynced is a pipe or a device, which has no disk behind it.
type unsynced struct{ io.WriteCloser }

func (unsynced) Sync() error { return nil }

// Start creates a file and records a feed in it until the feed closes, Stop is
// called or a write fails. It takes over the feed, and closes it on failure too.
func Start(path string, family *protocol.Family, feed *monitor.Feed, options Options) (*Recorder, error) {
	f, err := create(path, options.Overwrite)
	if err != nil {
		feed.Close()
		return nil, err
	}
	feed.IncludeUnreadable()
	return start(path, f, family, feed.C, feed.Close, options)
}

func create(path string, overwrite bool) (file, error) {
	if err := userpath.CheckName(path); err != nil {
		return nil, explain(path, err)
	}
	mode := os.O_EXCL
	if overwrite {
		mode = os.O_TRUNC
	}
	f, err := held.Open(path, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s: %w", path, ErrExists)
	} else if err != nil {
		return nil, explain(path, err)
	}
	if info, err := f.Stat(); err == nil && !info.Mode().IsRegular() {
		return unsynced{f}, nil
	}
	return f, nil
}

func start(
	path string, f file, family *protocol.Family, samples <-chan monitor.Sample, endFeed func(), options Options,
) (*Recorder, error) {
	r := &Recorder{
		path: path, file: f, out: bufio.NewWriterSize(f, 64<<10), thinner: newThinner(options.Every),
		encoder: encoder{row: row{decimalComma: options.DecimalComma}, family: family},
		endFeed: endFeed, done: make(chan struct{}),
	}
	// The header goes out now, so that a full disk is known before anyone walks away.
	if _, err := f.Write(r.encoder.header()); err != nil {
		r.finish(err)
		return nil, r.err
	}
	go func() { r.finish(r.run(samples)) }()
	return r, nil
}

func (r *Recorder) run(samples <-chan monitor.Sample) error {
	ticker := time.NewTicker(flushEvery)
	defer ticker.Stop()
	unmarked, unflushed := 0, false
	for {
		select {
		case sample, open := <-samples:
			if !open {
				return r.flush()
			}
			unmarked += sample.Dropped
			r.dropped.Add(int64(sample.Dropped))
			if !r.thinner.keep(sample.Reading) {
				continue
			}
			if _, err := r.out.Write(r.encoder.reading(sample.Reading, unmarked)); err != nil {
				return err
			}
			unmarked, unflushed = 0, true
			r.rows.Add(1)
		case <-ticker.C:
			if !unflushed {
				continue
			}
			if err := r.flush(); err != nil {
				return err
			}
			unflushed = false
		}
	}
}

func (r *Recorder) flush() error {
	if err := r.out.Flush(); err != nil {
		return err
	}
	return r.file.Sync()
}

func (r *Recorder) finish(err error) {
	r.endFeed()
	if closeErr := r.file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		r.err = explain(r.path, err)
	}
	close(r.done)
}

func explain(path string, err error) error {
	const windowsHandleDiskFull, windowsDiskFull = syscall.Errno(39), syscall.Errno(112)
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsHandleDiskFull) || errors.Is(err, windowsDiskFull)) {
		return fmt.Errorf("cannot record to %s: %w; free some space or record elsewhere", path, ErrDiskFull)
	}
	return fmt.Errorf("cannot record to %s: %w", path, textfile.Cause(err))
}

// Path is the file's name.
func (r *Recorder) Path() string { return r.path }

// Rows counts the readings recorded so far.
func (r *Recorder) Rows() int { return int(r.rows.Load()) }

// Dropped counts the readings that were lost because the disk was too slow.
func (r *Recorder) Dropped() int { return int(r.dropped.Load()) }

// Done is closed when the recording has ended. Stop then says whether it failed.
func (r *Recorder) Done() <-chan struct{} { return r.done }

// Stop writes what is queued and closes the file. It may be called again.
func (r *Recorder) Stop() error {
	r.endFeed()
	<-r.done
	return r.err
}
