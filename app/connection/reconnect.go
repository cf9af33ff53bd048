package connection

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/events"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/protocol/port"
	"slices"
	"time"
)

const (
	retryEvery = 200 * time.Millisecond
	// listEvery is slower, since listing the system's ports can be costly.
	listEvery = 600 * time.Millisecond
	// listAfter spares the short connections of a search that cost.
	listAfter = time.Second
)

// Await returns once the port is open.
func (c *Conn) Await(ctx context.Context) error {
	for {
		c.mu.Lock()
		s, back := c.session, c.back
		c.mu.Unlock()
		if !s.lost() {
			return nil
		}
		select {
		case <-back:
		case <-c.kept:
			return fmt.Errorf("%w: %s was closed", protocol.ErrPortLost, s.port)
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// Reopen closes the port and opens it again. Some Windows drivers report a
// pulled adapter only as silence. It does nothing while a job has the line.
func (c *Conn) Reopen(ctx context.Context) {
	if c.jobs.Load() > 0 {
		return
	}
	old := c.current()
	c.mu.Lock()
	c.reopening = true
	c.mu.Unlock()
	old.bus.Close()
	_ = c.Await(ctx) // the caller sees the outcome in Lost
}

func (c *Conn) keepOpen(ctx context.Context) {
	defer close(c.kept)
	for {
		old := c.current()
		before, lost := c.awaitLoss(ctx, old)
		if !lost {
			return
		}
		old.bus.Close()
		next, ok := c.finishReopen(ctx, old.port)
		if !ok {
			c.Events.Add(events.Lost, old.port, "The port was lost; waiting for it to come back")
			next, ok = c.redial(ctx, old.port, before)
			if !ok {
				return
			}
			c.Events.Add(events.Regained, next.port, "The port is back")
		}
		c.mu.Lock()
		close(c.back)
		c.session, c.back = next, make(chan struct{})
		c.mu.Unlock()
	}
}

// awaitLoss returns the ports that were there while s was open, or nil if it was
// not open for long. An idle line shows its loss only at the next request, and
// by then the adapter may be back under another name.
func (c *Conn) awaitLoss(ctx context.Context, s session) (before []port.Info, lost bool) {
	settled := time.NewTimer(listAfter)
	defer settled.Stop()
	for {
		select {
		case <-settled.C:
			before = c.presentPorts(ctx)
		case <-s.bus.Done():
			return before, true
		case <-ctx.Done():
			return nil, false
		}
	}
}

// finishReopen completes a Reopen, which is no event unless it fails.
func (c *Conn) finishReopen(ctx context.Context, name string) (session, bool) {
	c.mu.Lock()
	wanted := c.reopening
	c.reopening = false
	c.mu.Unlock()
	if !wanted {
		return session{}, false
	}
	s, err := c.dialPatiently(ctx, name)
	return s, err == nil
}

// redial waits for the port to come back, under its own name or a new one.
// The ports that were there before belong to something else.
func (c *Conn) redial(ctx context.Context, name string, before []port.Info) (session, bool) {
	if before == nil {
		before = c.presentPorts(ctx)
	}
	var key string
	if at := slices.IndexFunc(before, func(p port.Info) bool { return p.Name == name }); at >= 0 {
		key = before[at].Key()
	}
	listedAt := time.Now()
	for Sleep(ctx, retryEvery) == nil {
		if s, err := c.dial(ctx, name); err == nil {
			return s, true
		}
		// A gateway does not come back as a serial port.
		if time.Since(listedAt) < listEvery || gateway.IsAddress(name) {
			continue
		}
		present := c.presentPorts(ctx)
		listedAt = time.Now()
		before = slices.DeleteFunc(before, func(p port.Info) bool { return !slices.Contains(present, p) })
		for _, candidate := range present {
			// Where a probe can do harm, only the very same adapter is tried.
			risky := c.Family.Manual && candidate.Key() != key
			if risky || candidate.Name == name || slices.Contains(before, candidate) {
				continue
			}
			if s, ok := c.dialSamePack(ctx, candidate.Name); ok {
				return s, true
			}
		}
	}
	return session{}, false
}

func (c *Conn) presentPorts(ctx context.Context) []port.Info {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	ports, _ := c.config.Ports.List(ctx) // without a list, the old name is still tried
	return slices.DeleteFunc(slices.Clone(ports), func(p port.Info) bool { return !c.config.MayProbe(p) || p.Missing })
}

// MayProbe reports whether a port may be tried without having been picked.
func (c Config) MayProbe(p port.Info) bool {
	return p.Probed && !slices.Contains(c.Excluded, p.Key())
}

// dialSamePack accepts a port under another name only if a known board is on it.
func (c *Conn) dialSamePack(ctx context.Context, name string) (session, bool) {
	s, err := c.dial(ctx, name)
	if err != nil {
		return session{}, false
	}
	const enough = 3
	boards := slices.DeleteFunc(c.Boards(), func(b Board) bool { return b.Unreadable != nil })
	for _, board := range boards[:min(enough, len(boards))] {
		identity, err := s.driver.Identify(ctx, board.ID)
		if err == nil && identity.Same(board.Identity) {
			return s, true
		}
		if err == nil || errors.Is(err, protocol.ErrPortLost) {
			break
		}
	}
	s.close()
	return session{}, false
}

// Sleep waits for a while, or until ctx ends.
func Sleep(ctx context.Context, d time.Duration) error {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
