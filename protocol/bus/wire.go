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
	urgentJobs   *atomic.Int32 // a person's requests, queued or under way
}

func newWire(b *Bus, port protocol.Port, line protocol.Line) *wire {
	w := &wire{life: b.life, port: port, line: line, log: b.log, urgentJobs: &b.urgentJobs}
	w.inbox = inbox{log: b.log, line: line}
	// Whoever had the port before may have only just stopped talking.
	w.quietAt = time.Now()
	w.watchdog = time.AfterFunc(stuckLimit, func() { b.end(errStuck) })
	w.watchdog.Stop()
	return w
}

func (w *wire) close() {
	w.inbox.discardAll()
	_ = w.port.Close() // nothing is left to do with a port that fails to close
}

// exchange sends a request until it is answered or its attempts are spent.
func (w *wire) exchange(ctx context.Context, req protocol.Request) ([]byte, error) {
	if req.Frame == nil {
		err := w.awaitQuiet()
		w.inbox.discardAll()
		return nil, err
	}
	attempts := w.line.Attempts
	if req.Once || protocol.PriorityOf(ctx) != protocol.Person {
		attempts = 1
	}
	var failure error
	for tried := 0; tried < attempts; tried++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reply, err := w.attempt(ctx, req)
		if !worthRetrying(err) || req.Changes && protocol.SingleChanges(ctx) && protocol.IsLineFault(err) {
			return reply, err
		}
		if errors.Is(err, errAmbiguous) && !req.Once {
			tried-- // each of these accounts for an unanswered request, so they run out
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

func (w *wire) attempt(ctx context.Context, req protocol.Request) ([]byte, error) {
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
	reply, err := w.awaitReply(ctx, req, sentAt)
	if err == nil && req.Refusal != nil {
		if refusal := req.Refusal(reply); refusal != nil {
			err = refusal
		}
	}
	w.log.count(req, sentAt, err)
	return reply, err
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

func (w *wire) awaitReply(ctx context.Context, req protocol.Request, sentAt time.Time) ([]byte, error) {
	searching := protocol.PriorityOf(ctx) == protocol.Search
	for {
		// A late reply to an earlier request can lengthen the wait for this one.
		left := w.wait(ctx, req) - time.Since(sentAt)
		slice := left
		if searching {
			slice = min(left, glanceEvery)
		}
		// The last read comes after the deadline: on a busy machine the reply may be waiting.
		heard, err := w.listen(slice)
		if err != nil {
			return nil, err
		}
		if heard {
			if reply := w.inbox.sift(); reply != nil {
				w.quietAt = time.Now()
				return reply, nil
			}
		}
		if left > 0 || heard && w.wait(ctx, req) > time.Since(sentAt) {
			continue
		}
		// A reply that we missed may have only just ended. At an empty address the wait serves as the gap.
		if !searching {
			w.quietAt = time.Now()
		}
		return nil, w.inbox.giveUp()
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
