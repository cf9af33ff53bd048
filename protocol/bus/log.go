package bus

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"packwright/protocol"
	"slices"
	"sync"
	"time"
)

const (
	framesKept = 2000
	strayKept  = 256
	// mostGarbling lets an address that has gone silent be cleared in a few requests.
	mostGarbling = 6
)

// Counters is the record of one board's link.
type Counters struct {
	Requests, Replies, Timeouts, Checksums, Refusals, Late int
	// Garbling rises with each garbled reply, falls with each silence, and is 0 after a whole one.
	Garbling int
	// RoundTrip is a moving average.
	RoundTrip time.Duration
}

// Activity counts what has crossed the line. Each number only grows.
type Activity struct {
	Sent, Received int // frames
	// Noise is stray bytes, other than the 00 and FF of a line turning round.
	Noise int
}

// Log keeps a line's counters and latest frames. It outlives a [Bus], so that
// both carry on across a reconnect.
type Log struct {
	mu       sync.Mutex
	trace    io.Writer
	counters map[protocol.ID]Counters
	activity Activity
	frames   []Frame // a ring
	oldest   int
	stray    []byte
	latency  time.Duration
	timed    bool
}

// NewLog returns an empty log. If trace is not nil, each frame is printed to it.
func NewLog(trace io.Writer) *Log {
	return &Log{trace: trace, counters: map[protocol.ID]Counters{}}
}

// Counters returns each address's counters.
func (l *Log) Counters() map[protocol.ID]Counters {
	l.mu.Lock()
	defer l.mu.Unlock()
	return maps.Clone(l.counters)
}

// Activity returns the totals for the whole line.
func (l *Log) Activity() Activity {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.activity
}

// Frames returns the latest frames, oldest first.
func (l *Log) Frames() []Frame {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Concat(l.frames[l.oldest:], l.frames[:l.oldest])
}

// Stray returns the latest bytes that were neither an echo nor a reply.
func (l *Log) Stray() []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.stray)
}

// Latency is the usual round trip less its wire time, once a board has answered.
func (l *Log) Latency() (latency time.Duration, known bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.latency, l.timed
}

// record logs a copy of data and returns it.
func (l *Log) record(kind Kind, req protocol.Request, data []byte) []byte {
	frame := Frame{Time: time.Now(), Kind: kind, Board: req.Board, What: req.What, Bytes: slices.Clone(data)}
	l.keep(frame)
	if l.trace != nil {
		_, _ = fmt.Fprintln(l.trace, frame) // a broken trace must not stop the line
	}
	return frame.Bytes
}

func (l *Log) keep(frame Frame) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.frames) < framesKept {
		l.frames = append(l.frames, frame)
	} else {
		l.frames[l.oldest] = frame
		l.oldest = (l.oldest + 1) % framesKept
	}
	switch frame.Kind {
	case Sent:
		l.activity.Sent++
	case Reply, Garbled:
		l.activity.Received++
	case Late:
		l.activity.Received++
		c := l.counters[frame.Board]
		c.Late++
		l.counters[frame.Board] = c
	case Stray:
		l.keepStray(frame.Bytes)
	case Echo, Silence:
	}
}

func (l *Log) keepStray(data []byte) {
	for _, b := range data {
		if b != 0x00 && b != 0xFF {
			l.activity.Noise++
		}
	}
	l.stray = append(l.stray, data...)
	l.stray = slices.Delete(l.stray, 0, max(0, len(l.stray)-strayKept))
}

// count records how one attempt ended.
func (l *Log) count(req protocol.Request, err error, roundTrip, latency time.Duration) {
	if errors.Is(err, protocol.ErrTimeout) {
		l.record(Silence, req, nil)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	c := l.counters[req.Board]
	c.Requests++
	switch {
	case err == nil:
		c.RoundTrip = average(c.RoundTrip, roundTrip, c.Replies > 0)
		c.Replies, c.Garbling = c.Replies+1, 0
		l.latency, l.timed = average(l.latency, max(latency, 0), l.timed), true
	case errors.Is(err, protocol.ErrTimeout):
		c.Timeouts, c.Garbling = c.Timeouts+1, max(c.Garbling-1, 0)
	case errors.Is(err, protocol.ErrChecksum):
		c.Checksums, c.Garbling = c.Checksums+1, min(c.Garbling+1, mostGarbling)
	case protocol.IsRefusal(err):
		c.Refusals++
	}
	l.counters[req.Board] = c
}

func average(old, sample time.Duration, hasOld bool) time.Duration {
	if !hasOld {
		return sample
	}
	return old + (sample-old)/16
}
