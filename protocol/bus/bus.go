// Package bus is the command-queue worker, the sole owner of an open port.
//
// It puts one request on the wire at a time, a person's ahead of polling, and
// owns the gap, retries, deadlines and the accounting for late replies.
package bus

import (
	"context"
	"errors"
	"fmt"
	"packwright/protocol"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// stuckLimit bounds the wait for a Read, a Write or a Close, which some drivers never finish.
	stuckLimit = 2 * time.Second
	// fairTurn is how long a person's job may keep polling off the line.
	fairTurn = 250 * time.Millisecond
)

var (
	errClosed = fmt.Errorf("%w: it was closed", protocol.ErrPortLost)
	errStuck  = fmt.Errorf("%w: its driver does not respond", protocol.ErrPortLost)
)

// Bus is a [protocol.Link] on one port. It ends for good when the port is lost.
type Bus struct {
	urgent, background chan job
	life               context.Context
	end                func(cause error)
	endedAt            time.Time
	released           chan struct{}
	log                *Log
	urgentJobs         atomic.Int32 // queued or under way
}

// job is a request to send. One with no frame only takes in what has been heard.
type job struct {
	ctx    context.Context
	req    protocol.Request
	result chan result
}

type result struct {
	reply []byte
	err   error
}

// New takes over port and starts the worker, which counts and records into log.
func New(port protocol.Port, line protocol.Line, log *Log) *Bus {
	b := &Bus{urgent: make(chan job), background: make(chan job), released: make(chan struct{}), log: log}
	log.startListening()
	life, cancel := context.WithCancelCause(context.Background())
	var once sync.Once
	b.life, b.end = life, func(cause error) {
		once.Do(func() {
			b.endedAt = time.Now()
			cancel(cause)
		})
	}
	go b.run(newWire(b, port, line))
	return b
}

// Do queues a request and waits for its reply. Its error wraps one of
// [protocol.ErrTimeout], [protocol.ErrChecksum], [protocol.ErrPortLost], a
// [protocol.Refusal] or the context's error.
func (b *Bus) Do(ctx context.Context, req protocol.Request) ([]byte, error) {
	reply, err := b.submit(job{ctx, req, make(chan result, 1)})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", req.What, err)
	}
	return reply, nil
}

// Overheard makes the bus a [protocol.Listener].
func (b *Bus) Overheard(ctx context.Context, atLeast time.Duration) ([]byte, error) {
	select {
	case <-time.After(atLeast - b.log.listenedFor()):
	case <-ctx.Done(): // submit returns the reason
	case <-b.life.Done():
	}
	if _, err := b.Do(ctx, protocol.Request{What: "listen to the line"}); err != nil {
		return nil, err
	}
	return b.log.overheardLately(), nil
}

func (b *Bus) submit(j job) ([]byte, error) {
	queue := b.background
	if protocol.PriorityOf(j.ctx) == protocol.Person {
		queue = b.urgent
		b.urgentJobs.Add(1)
		defer b.urgentJobs.Add(-1)
	}
	var answered chan result
	for {
		select {
		case queue <- j:
			queue, answered = nil, j.result
		case r := <-answered:
			return r.reply, r.err
		case <-j.ctx.Done():
			return nil, j.ctx.Err()
		case <-b.life.Done():
			return nil, context.Cause(b.life)
		}
	}
}

// Done is closed once the port is lost or closed.
func (b *Bus) Done() <-chan struct{} { return b.life.Done() }

// EndedAt says when that was. It may only be called after Done.
func (b *Bus) EndedAt() time.Time { return b.endedAt }

// Close stops the worker and waits, within a limit, until the port is free.
func (b *Bus) Close() {
	b.end(errClosed)
	select {
	case <-b.released:
	case <-time.After(stuckLimit):
	}
}

func (b *Bus) run(w *wire) {
	defer close(b.released)
	defer w.close()
	polledAt := time.Now()
	for {
		// The gap passes before the choice, so that a person who asks during it goes next.
		if err := w.awaitQuiet(); err != nil {
			b.end(err)
			return
		}
		j, ok := b.next(time.Since(polledAt) > fairTurn)
		if !ok {
			return
		}
		reply, err := w.exchange(j.ctx, j.req)
		if errors.Is(err, protocol.ErrPortLost) {
			b.end(err)
			return
		}
		j.result <- result{reply, err}
		if protocol.PriorityOf(j.ctx) != protocol.Person {
			polledAt = time.Now()
		}
	}
}

func (b *Bus) next(pollingStarved bool) (job, bool) {
	preferred := b.urgent
	if pollingStarved {
		preferred = b.background
	}
	select {
	case j := <-preferred:
		return j, true
	default:
	}
	select {
	case j := <-b.urgent:
		return j, true
	case j := <-b.background:
		return j, true
	case <-b.life.Done():
		return job{}, false
	}
}
