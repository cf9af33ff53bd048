package bus

import (
	"context"
	"packwright/protocol"
	"time"
)

const (
	// shortestSearch outlasts an adapter's or a busy machine's hiccup, so that the
	// next request does not talk over a reply.
	shortestSearch = 45 * time.Millisecond
	// ampleSearch is how much slower than the others a board may be, and still be found at the first asking.
	ampleSearch = 100 * time.Millisecond
	// longestDelay is the most that a late reply can teach.
	longestDelay = 5 * time.Second
	// longestStall is the same on a line that is known to be quick.
	longestStall = 500 * time.Millisecond
)

// delay is what a line's replies have taken beyond their wire time.
type delay struct {
	usual   time.Duration // a moving average of those that came in time
	samples int
	// peak rises at once with a slow reply, and sinks with each quicker one.
	peak time.Duration
	// jitter is added to the time-out.
	jitter time.Duration
}

func (d *delay) add(took time.Duration) {
	took = max(took, 0)
	d.samples++
	d.usual = average(d.usual, took, d.samples)
	d.peak = max(took, d.peak-(d.peak-took)/8)
}

// addLate leaves the average alone: one stall says little about the next reply.
func (d *delay) addLate(took time.Duration) {
	most := longestDelay
	if d.samples > 0 {
		most = max(longestStall, 2*d.usual)
	}
	d.peak = max(d.peak, min(took, most))
}

// timeout leaves room above the peak.
func (d *delay) timeout() time.Duration {
	return d.peak + min(d.peak/2, 100*time.Millisecond)
}

// AllowJitter lengthens the time-out, for a line whose delay varies, as a network's
// does. The shorter wait at an empty address stays: a sweep notices late replies.
func (l *Log) AllowJitter(jitter time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.delay.jitter = jitter
}

// average takes the nth sample into a moving average.
func average(old, sample time.Duration, n int) time.Duration {
	return old + (sample-old)/time.Duration(min(n, 16))
}

type firstWaitKey struct{}

// WithFirstWait is for searching a line on which no board has answered yet.
// There a [protocol.Search] request is given up after this much silence,
// whether that is shorter or longer than the line's time-out.
func WithFirstWait(ctx context.Context, wait time.Duration) context.Context {
	return context.WithValue(ctx, firstWaitKey{}, wait)
}

// wait is how long after sending a request its reply is waited for, as things stand.
func (w *wire) wait(ctx context.Context, req protocol.Request) time.Duration {
	onWire := w.line.WireTime(len(req.Frame) + req.ReplyLen)
	timeout := w.log.Timeout(w.line)
	if protocol.PriorityOf(ctx) != protocol.Search {
		return onWire + timeout
	}
	if latency, known := w.log.Latency(); known {
		wait := max(min(4*latency, latency+ampleSearch), min(w.line.Timeout/4, ampleSearch))
		if w.urgentJobs.Load() == 0 {
			wait = max(wait, shortestSearch)
		}
		return onWire + min(wait, timeout)
	}
	firstWait, ok := ctx.Value(firstWaitKey{}).(time.Duration)
	if !ok {
		return onWire + timeout
	}
	silence := w.line.WireTime(len(req.Frame)) + firstWait
	if len(w.inbox.heard) > 0 { // a reply may have begun
		return max(silence, onWire+timeout)
	}
	return silence
}
