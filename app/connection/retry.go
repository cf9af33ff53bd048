package connection

import (
	"context"
	"errors"
	"fmt"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"time"
)

const (
	// portPatience is how long a job waits for a lost port.
	portPatience = 5 * time.Second
	// boardPatience is how long a board may be silent after a write or a restart.
	boardPatience = 4 * time.Second
	// leastPatience outlasts an adapter's or a busy computer's usual stall.
	leastPatience = 500 * time.Millisecond
	// longestPause is the rest between tries once that has passed.
	longestPause = time.Second
	// mostLosses keeps a job from chasing a port that comes and goes.
	mostLosses = 5
)

// Do runs a job that is safe to repeat. If the port is lost, Do waits up to
// five seconds for it and runs the job again.
func (c *Conn) Do(ctx context.Context, job func(protocol.Driver) error) error {
	c.jobs.Add(1)
	defer c.jobs.Add(-1)
	for losses := 0; ; losses++ {
		if err := c.awaitBriefly(ctx); err != nil {
			return err
		}
		if err := job(c.Driver()); !errors.Is(err, protocol.ErrPortLost) || losses == mostLosses {
			return err
		}
	}
}

// awaitBriefly counts from the loss itself, so that a job on twenty boards
// gives up after five seconds and not after a hundred.
func (c *Conn) awaitBriefly(ctx context.Context) error {
	s := c.current()
	if !s.lost() {
		return nil
	}
	gone := fmt.Errorf("%w: %s did not come back within %s; %s",
		protocol.ErrPortLost, s.port, portPatience, gateway.LostAdvice(s.port))
	ctx, cancel := context.WithDeadlineCause(ctx, s.bus.EndedAt().Add(portPatience), gone)
	defer cancel()
	return c.Await(ctx)
}

// Persist is [Conn.Do] for a job on one board. If that board has ever been
// heard, it is given a few seconds to get over a silence.
func (c *Conn) Persist(ctx context.Context, id protocol.ID, job func(protocol.Driver) error) error {
	return c.Do(ctx, func(driver protocol.Driver) error {
		start := time.Now()
		silentSince := c.silentSince(id)
		for {
			err := job(driver)
			if err == nil {
				c.noteFailing(time.Time{}, time.Time{})
			}
			if !protocol.IsLineFault(err) || errors.Is(err, protocol.ErrVacant) {
				return err
			}
			waited := time.Since(start)
			if waited < leastPatience {
				continue
			}
			if !c.Heard(id) {
				return err
			}
			if time.Since(silentSince) > boardPatience {
				c.noteFailing(silentSince, time.Now())
				return err
			}
			// Requests sent into a stalled line only lengthen the queue of late replies.
			if err := Sleep(ctx, min(waited, longestPause)); err != nil {
				return err
			}
		}
	})
}

// Heard reports whether a whole reply has ever come from an address, in time or not.
func (c *Conn) Heard(id protocol.ID) bool {
	replies := c.replies(id)
	c.mu.Lock()
	defer c.mu.Unlock()
	return replies > c.disowned[id]
}

func (c *Conn) replies(id protocol.ID) int {
	counters := c.Log.Counters()[id]
	return counters.Replies + counters.Late
}

// silentSince says from when to count a board's silence, for a job that begins
// now. Straight after a failed job the count goes on, so that a dead line does
// not cost the wait once per step. Any answer since, also to a poll, ends that.
func (c *Conn) silentSince(id protocol.ID) time.Time {
	answeredAt := c.Log.Counters()[id].AnsweredAt
	c.mu.Lock()
	defer c.mu.Unlock()
	if answeredAt.After(c.failedAt) || time.Since(c.failedAt) > boardPatience {
		return time.Now()
	}
	return c.failingSince
}

func (c *Conn) noteFailing(since, last time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.failingSince, c.failedAt = since, last
}

// Blame is another name for [Conn.BoardError].
func (c *Conn) Blame(id protocol.ID, err error) error { return c.BoardError(id, err) }

// BoardError says which board an error came from, and what to do about it.
func (c *Conn) BoardError(id protocol.ID, err error) error {
	board := c.Family.Board(id)
	switch {
	case errors.Is(err, protocol.ErrTimeout):
		return fmt.Errorf("%s: %w; check its ID, power and cable", board, err)
	case errors.Is(err, protocol.ErrChecksum):
		return fmt.Errorf("%s: %w; two boards may share this ID, or the line is noisy", board, err)
	default:
		return fmt.Errorf("%s: %w", board, err)
	}
}
