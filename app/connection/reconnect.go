package connection

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/events"
	"packwright/protocol"
	"packwright/protocol/port"
	"slices"
	"time"
)

const (
	retryEvery = 200 * time.Millisecond
	// listEvery is slower, since listing the system's ports can be costly.
	listEvery = 600 * time.Millisecond
)

// Await returns once the port is open.
func (c *Conn) Await(ctx context.Context) error {
	for {
		c.mu.Lock()
		l, back := c.link, c.back
		c.mu.Unlock()
		if !l.lost() {
			return nil
		}
		select {
		case <-back:
		case <-c.kept:
			return fmt.Errorf("%w: %s was closed", protocol.ErrPortLost, l.port)
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// Reopen closes the port and opens it again. Some Windows drivers report a
// pulled adapter only as silence.
func (c *Conn) Reopen(ctx context.Context) {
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
		select {
		case <-old.bus.Done():
		case <-ctx.Done():
			return
		}
		old.bus.Close()
		next, ok := c.reopenQuietly(ctx, old.port)
		if !ok {
			c.Events.Add(events.Lost, old.port, "The port was lost; waiting for it to come back")
			if next, ok = c.redial(ctx, old.port); !ok {
				return
			}
			c.Events.Add(events.Regained, next.port, "The port is back")
		}
		c.mu.Lock()
		close(c.back)
		c.link, c.back = next, make(chan struct{})
		c.mu.Unlock()
	}
}

// reopenQuietly completes a Reopen, which is no event unless it fails.
func (c *Conn) reopenQuietly(ctx context.Context, name string) (link, bool) {
	c.mu.Lock()
	wanted := c.reopening
	c.reopening = false
	c.mu.Unlock()
	if !wanted {
		return link{}, false
	}
	l, err := c.dial(ctx, name)
	return l, err == nil
}

// redial waits for the port to come back, under its own name or a new one.
func (c *Conn) redial(ctx context.Context, name string) (link, bool) {
	// The ports that were there all along belong to something else.
	others := c.presentPorts(ctx)
	listedAt := time.Now()
	for Sleep(ctx, retryEvery) == nil {
		if l, err := c.dial(ctx, name); err == nil {
			return l, true
		}
		if time.Since(listedAt) < listEvery {
			continue
		}
		present := c.presentPorts(ctx)
		listedAt = time.Now()
		others = slices.DeleteFunc(others, func(other string) bool { return !slices.Contains(present, other) })
		for _, candidate := range present {
			if candidate == name || slices.Contains(others, candidate) {
				continue
			}
			if l, ok := c.dialSamePack(ctx, candidate); ok {
				return l, true
			}
		}
	}
	return link{}, false
}

func (c *Conn) presentPorts(ctx context.Context) []string {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	ports, _ := c.config.Ports.List(ctx) // without a list, the old name is still tried
	var names []string
	for _, p := range ports {
		if c.config.MayProbe(p) && !p.Missing {
			names = append(names, p.Name)
		}
	}
	return names
}

// MayProbe reports whether a port may be tried without having been picked.
func (c Config) MayProbe(p port.Info) bool {
	return p.Probed && !slices.Contains(c.Excluded, p.Key())
}

// dialSamePack accepts a port under another name only if a known board is on it.
func (c *Conn) dialSamePack(ctx context.Context, name string) (link, bool) {
	l, err := c.dial(ctx, name)
	if err != nil {
		return link{}, false
	}
	const enough = 3
	boards := c.Boards()
	for _, board := range boards[:min(enough, len(boards))] {
		identity, err := l.driver.Identify(ctx, board.ID)
		if err == nil && identity.Same(board.Identity) {
			return l, true
		}
		if err == nil || errors.Is(err, protocol.ErrPortLost) {
			break
		}
	}
	l.close()
	return link{}, false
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
