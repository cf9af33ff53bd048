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
	// unansweredKept covers a search of every address.
	unansweredKept = 64
	// mostGarbling lets an address that has gone silent be cleared in a few requests.
	mostGarbling = 6
)

// Counters is the record of the requests to one address.
type Counters struct {
	Requests, Replies, Timeouts, Checksums, Refusals, Late int
	// Garbling rises with each garbled reply, falls with each silence, and is 0 after a whole one.
	Garbling int
	// RoundTrip is a moving average.
	RoundTrip time.Duration
	// AnsweredAt is when the last request was answered, and MissedAt when the last one was not.
	AnsweredAt, MissedAt time.Time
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
	delay    delay

	unanswered     []Unanswered
	overheard      []Frame // the latest stray bytes, with their times
	listeningSince time.Time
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
	return l.delay.usual, l.delay.samples > 0
}

// Timeout is the line's time-out, or longer where replies have been seen to need it.
func (l *Log) Timeout(line protocol.Line) time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return max(line.Timeout, l.delay.timeout()) + l.delay.jitter
}

// Unanswered is a request that timed out.
type Unanswered struct {
	Request protocol.Request
	Sent    time.Time
}

// Unanswered returns the latest requests that timed out, oldest first.
func (l *Log) Unanswered() []Unanswered {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.unanswered)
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
		l.keepOverheard(frame)
	case Echo, Silence:
	}
}

func (l *Log) keepStray(data []byte) {
	for _, b := range data {
		if b != 0x00 && b != 0xFF {
			l.activity.Noise++
		}
	}
	l.stray = latest(append(l.stray, data...), strayKept)
}

// count records how one attempt ended.
func (l *Log) count(req protocol.Request, sent time.Time, err error) {
	if errors.Is(err, protocol.ErrTimeout) {
		l.record(Silence, req, nil)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	c, now := l.counters[req.Board], time.Now()
	c.Requests++
	switch {
	case err == nil:
		c.Replies++
		c.RoundTrip = average(c.RoundTrip, now.Sub(sent), c.Replies)
		c.Garbling, c.AnsweredAt = 0, now
	case errors.Is(err, protocol.ErrTimeout):
		c.Timeouts++
		c.Garbling, c.MissedAt = max(c.Garbling-1, 0), now
		l.unanswered = latest(append(l.unanswered, Unanswered{req, sent}), unansweredKept)
	case errors.Is(err, protocol.ErrChecksum):
		c.Checksums++
		c.Garbling, c.MissedAt = min(c.Garbling+1, mostGarbling), now
	case protocol.IsRefusal(err):
		c.Refusals++
		c.AnsweredAt = now
	}
	l.counters[req.Board] = c
}

// timeReply learns from how long a reply took, beyond its wire time.
func (l *Log) timeReply(kind Kind, took time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if kind == Late {
		l.delay.addLate(took)
	} else {
		l.delay.add(took)
	}
}

// latest drops all but the last n of a list.
func latest[T any](list []T, n int) []T {
	return slices.Delete(list, 0, max(0, len(list)-n))
}
