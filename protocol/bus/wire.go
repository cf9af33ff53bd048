package bus

import (
	"context"
	"errors"
	"fmt"
	"packwright/protocol"
	"sync/atomic"
	"time"
)

const (
	// readSlice bounds one Read, so that closing never waits out a long time-out.
	readSlice = 50 * time.Millisecond
	// adapterDelay allows for a USB adapter that sends after Write has returned.
	adapterDelay = 5 * time.Millisecond
	// shortestSearch outlasts an adapter's or a busy machine's hiccup, so that the
	// next request does not talk over a reply.
	shortestSearch = 45 * time.Millisecond
	// justNow is too recent to look at the line again.
	justNow = 500 * time.Microsecond
	// glanceEvery is how often a search looks whether a person is waiting.
	glanceEvery = 5 * time.Millisecond
)

// errAmbiguous ends an attempt whose reply may have been an earlier request's.
var errAmbiguous = fmt.Errorf("%w that is certainly to this request", protocol.ErrTimeout)

// wire runs one exchange at a time. Only the worker's goroutine uses it.
type wire struct {
	life         context.Context
	port         protocol.Port
	line         protocol.Line
	log          *Log
	inbox        inbox
	chunk        [512]byte
	quietAt      time.Time // when the last frame left the wire
	foundQuietAt time.Time // when awaitQuiet last ended, or zero once something has been sent since
	watchdog     *time.Timer
	people       *atomic.Int32 // how many of their requests are under way
}

func newWire(life context.Context, port protocol.Port, line protocol.Line, log *Log, people *atomic.Int32, stuck func()) *wire {
	w := &wire{people: people, life: life, port: port, line: line, log: log, inbox: inbox{log: log}}
	// Whoever had the port before may have only just stopped talking.
	w.quietAt = time.Now()
	w.watchdog = time.AfterFunc(stuckLimit, stuck)
	w.watchdog.Stop()
	return w
}

func (w *wire) close() {
	_ = w.port.Close() // nothing is left to do with a port that fails to close
}

// exchange sends a request until it is answered or its attempts are spent.
func (w *wire) exchange(ctx context.Context, req protocol.Request) ([]byte, error) {
	priority := protocol.PriorityOf(ctx)
	attempts := w.line.Attempts
	if req.Once || priority != protocol.Person {
		attempts = 1
	}
	var failure error
	for tried := 0; tried < attempts; tried++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reply, err := w.attempt(req, priority)
		if !worthRetrying(err) || req.Changes && protocol.SingleChanges(ctx) && protocol.IsLineFault(err) {
			return reply, err
		}
		if errors.Is(err, errAmbiguous) && !req.Once {
			tried-- // each of these settles a debt, so they run out
		}
		if !errors.Is(failure, protocol.ErrChecksum) { // garbled says more than silent
			failure = err
		}
	}
	return nil, failure
}

func worthRetrying(err error) bool {
	var refusal *protocol.Refusal
	return protocol.IsLineFault(err) || errors.As(err, &refusal) && refusal.Transient
}

func (w *wire) attempt(req protocol.Request, priority protocol.Priority) ([]byte, error) {
	if err := w.awaitQuiet(); err != nil {
		return nil, err
	}
	w.inbox.expect(req)
	sentAt, err := w.send(req)
	if err != nil {
		return nil, err
	}
	if req.Match == nil {
		w.quietAt = w.quietAt.Add(adapterDelay)
		return nil, nil
	}
	due := sentAt.Add(w.line.WireTime(len(req.Frame) + req.ReplyLen))
	least, most := w.patience(priority)
	reply, err := w.awaitReply(due.Add(least), due.Add(most))
	if err == nil && req.Refusal != nil {
		if refusal := req.Refusal(reply); refusal != nil {
			err = refusal
		}
	}
	roundTrip := time.Since(sentAt)
	w.log.count(req, err, roundTrip, roundTrip-w.line.WireTime(len(req.Frame)+len(reply)))
	return reply, err
}

// patience is how long to wait for a reply: at most, and at least even if a person is waiting.
func (w *wire) patience(priority protocol.Priority) (least, most time.Duration) {
	latency, known := w.log.Latency()
	if priority != protocol.Search || !known {
		return w.line.Timeout, w.line.Timeout
	}
	least = min(max(4*latency, w.line.Timeout/4), w.line.Timeout)
	return least, min(max(least, shortestSearch), w.line.Timeout)
}

func (w *wire) send(req protocol.Request) (time.Time, error) {
	w.watchdog.Reset(stuckLimit)
	err := w.port.Write(req.Frame)
	w.watchdog.Stop()
	if err != nil {
		return time.Time{}, fmt.Errorf("%w: %w", protocol.ErrPortLost, err)
	}
	sentAt := time.Now()
	w.foundQuietAt = time.Time{}
	w.quietAt = sentAt.Add(w.line.WireTime(len(req.Frame)))
	w.log.record(Sent, req, req.Frame)
	return sentAt, nil
}

func (w *wire) awaitReply(soonest, latest time.Time) ([]byte, error) {
	for {
		// The last read comes after the deadline: on a busy machine the reply may be waiting.
		left := time.Until(latest)
		if w.people.Load() > 0 {
			left = time.Until(soonest)
		}
		if _, err := w.listen(min(left, max(time.Until(soonest), glanceEvery))); err != nil {
			return nil, err
		}
		if reply := w.inbox.sift(); reply != nil {
			w.quietAt = time.Now()
			return reply, nil
		}
		if left <= 0 {
			w.quietAt = time.Now() // a reply that we missed may have only just ended
			return nil, w.inbox.giveUp()
		}
	}
}

// awaitQuiet keeps the gap by reading rather than sleeping: a sleep of 100 µs
// takes a millisecond, and whatever is heard meanwhile must be accounted for.
func (w *wire) awaitQuiet() error {
	if time.Since(w.foundQuietAt) < justNow {
		return nil
	}
	// A line that is never quiet must not hold requests back for ever.
	limit := time.Now().Add(w.line.Gap + w.line.Timeout)
	for {
		left := time.Until(w.quietAt.Add(w.line.Gap))
		heard, err := w.listen(left)
		if err != nil {
			return err
		}
		if heard {
			w.inbox.sift()
		}
		// The port has timed the silence. The clock may be too coarse to show it, as on Windows.
		now := time.Now()
		if !heard && left <= readSlice || heard && now.After(limit) {
			w.foundQuietAt = now
			return nil
		}
	}
}

// listen moves what arrives within timeout into the inbox.
func (w *wire) listen(timeout time.Duration) (heard bool, err error) {
	if w.life.Err() != nil {
		return false, context.Cause(w.life)
	}
	w.watchdog.Reset(stuckLimit)
	n, err := w.port.Read(w.chunk[:], min(max(timeout, 0), readSlice))
	w.watchdog.Stop()
	if err != nil {
		return false, fmt.Errorf("%w: %w", protocol.ErrPortLost, err)
	}
	if n == 0 {
		return false, nil
	}
	if now := time.Now(); now.After(w.quietAt) {
		w.quietAt = now
	}
	w.inbox.add(w.chunk[:n])
	return true, nil
}
