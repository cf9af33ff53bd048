// Package sim is the simulated line behind the demo and the tests. It carries
// real frames at the speed of the real wire, with the faults of a bad one.
package sim

import (
	"errors"
	"math/rand/v2"
	"packwright/protocol"
	"slices"
	"sync"
	"time"
)

// ErrUnplugged is what every use of the port returns while the adapter is out.
var ErrUnplugged = errors.New("the simulated adapter is unplugged")

const (
	// forgetAfter is the silence after which a board drops half a request.
	forgetAfter  = 50 * time.Millisecond
	streamEvery  = 5 * time.Millisecond
	requestsKept = 100_000
)

// Request is one request that the boards heard.
type Request struct {
	Frame []byte
	// Gap is the silence before it.
	Gap time.Duration
}

// Line is a cable with simulated boards at its far end.
type Line struct {
	mu     sync.Mutex
	line   protocol.Line
	boards protocol.Simulator
	faults Faults
	random *rand.Rand

	heard       []byte
	heardAt     time.Time
	quietAt     time.Time
	outbox      []delivery
	nextChatter time.Time
	served      int
	recording   bool
	requests    []Request

	plug   int // counts unpluggings, each of which kills the open ports
	backAt time.Time
}

// NewLine connects boards that speak at line's baud rate.
func NewLine(line protocol.Line, boards protocol.Simulator) *Line {
	l := &Line{line: line, boards: boards}
	l.SetFaults(Faults{})
	return l
}

// SetFaults changes what the line does from now on. Requests are counted anew.
func (l *Line) SetFaults(faults Faults) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.faults, l.random, l.served = faults, rand.New(rand.NewPCG(faults.Seed, 0)), 0
}

// Touch runs f while no request is being served, to look at or change the boards.
func (l *Line) Touch(f func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	f()
}

// Swap moves the cable to other boards.
func (l *Line) Swap(boards protocol.Simulator) {
	l.Touch(func() { l.boards = boards })
}

// Unplug pulls the adapter out for a while.
func (l *Line) Unplug(duration time.Duration) {
	l.Touch(func() { l.unplug(duration) })
}

// Record forgets the requests heard so far, and keeps the coming ones.
func (l *Line) Record() {
	l.Touch(func() { l.recording, l.requests = true, nil })
}

// Requests returns what the boards have heard since [Line.Record].
func (l *Line) Requests() []Request {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.requests)
}

// Open returns the laptop's end. At another baud rate the boards hear nothing.
func (l *Line) Open(baud int) (protocol.Port, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Now().Before(l.backAt) {
		return nil, ErrUnplugged
	}
	l.outbox = nil
	return &socket{line: l, plug: l.plug, baud: baud, openedAt: time.Now()}, nil
}

func (l *Line) unplug(duration time.Duration) {
	l.plug++
	l.backAt, l.outbox, l.heard = time.Now().Add(duration), nil, nil
}

func (l *Line) hear(data []byte, now time.Time) {
	if now.Sub(l.heardAt) > forgetAfter {
		l.heard = nil
	}
	l.heard, l.heardAt = append(l.heard, data...), now
	for len(l.heard) > 0 {
		unplugs := l.served+1 == l.faults.UnplugAt
		if unplugs && l.faults.UnplugEarly {
			l.served++
			l.unplug(l.faults.UnpluggedFor)
			return
		}
		used, reply := l.boards.Serve(l.heard, now)
		if used == 0 {
			return
		}
		l.answer(l.heard[:used], reply, now)
		l.heard = l.heard[used:]
		if unplugs {
			l.unplug(l.faults.UnpluggedFor)
		}
	}
}

func (l *Line) answer(request, reply []byte, now time.Time) {
	l.served++
	if l.recording && len(l.requests) < requestsKept {
		l.requests = append(l.requests, Request{slices.Clone(request), now.Sub(l.quietAt)})
	}
	l.quietAt = later(now, l.quietAt).Add(l.line.WireTime(len(request) + len(reply)))
	if len(reply) > 0 {
		for _, d := range l.faults.mangle(l.random, reply, l.quietAt) {
			l.queue(d.at, d.data)
		}
	}
}

// queue keeps deliveries in order, as a wire does.
func (l *Line) queue(at time.Time, data []byte) {
	if len(data) == 0 {
		return
	}
	if n := len(l.outbox); n > 0 {
		at = later(at, l.outbox[n-1].at)
	}
	l.outbox = append(l.outbox, delivery{at, slices.Clone(data)})
}

// deliver copies what has arrived into p, and says when to look again.
func (l *Line) deliver(p []byte, now, deadline time.Time) (n int, next time.Time) {
	next = deadline
	if len(l.faults.Chatter) > 0 {
		if !now.Before(l.nextChatter) {
			l.nextChatter = now.Add(chatterEvery)
			l.queue(now, l.faults.Chatter)
		}
		next = earlier(next, l.nextChatter)
	}
	if streamer, ok := l.boards.(protocol.Streamer); ok {
		l.queue(now, streamer.Unprompted(now))
		next = earlier(next, now.Add(streamEvery))
	}
	for len(l.outbox) > 0 && n < len(p) {
		first := &l.outbox[0]
		if first.at.After(now) {
			return n, earlier(next, first.at)
		}
		copied := copy(p[n:], first.data)
		n += copied
		first.data = first.data[copied:]
		if len(first.data) == 0 {
			l.outbox = l.outbox[1:]
		}
	}
	return n, next
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}
