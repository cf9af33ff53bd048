// Package slcan opens and closes the CAN channel of a serial CAN adapter.
package slcan

import (
	"context"
	"errors"
	"packwright/protocol"
	"packwright/protocol/can"
	"sync"
	"time"
)

// startLimit outlasts the restart of an Arduino-based adapter, which begins
// when its port is opened and can take a little over 2 s.
const startLimit = 3500 * time.Millisecond

// Channel is a [protocol.Link] through an adapter that may miss its first commands.
//
// Some adapters acknowledge nothing, so only an answer from the bus proves that
// the channel is open. Until one comes, each silence opens it again.
type Channel struct {
	link protocol.Link

	mu       sync.Mutex
	openedAt time.Time // the first time
	proven   bool
}

// NewChannel sends nothing: see [Channel.Open].
func NewChannel(link protocol.Link) *Channel { return &Channel{link: link} }

// Open opens the channel at 500 kbit/s.
func (c *Channel) Open(ctx context.Context) error {
	c.mu.Lock()
	c.openedAt = time.Now()
	c.mu.Unlock()
	return c.setUp(ctx)
}

// Close closes the channel.
func (c *Channel) Close(ctx context.Context) error {
	_, err := c.link.Do(ctx, closeRequest())
	return err
}

// Do sends a request. A person's read is repeated for as long as the adapter may be starting.
func (c *Channel) Do(ctx context.Context, req protocol.Request) ([]byte, error) {
	if !c.wasOpened() { // opening a channel can disturb a bus, so only Open may begin that
		return c.link.Do(ctx, req)
	}
	repeatable := protocol.PriorityOf(ctx) == protocol.Person && !req.Changes
	for {
		proven, starting := c.state()
		attempt := req
		attempt.Once = req.Once || repeatable && !proven && starting
		reply, err := c.link.Do(ctx, attempt)
		if reply != nil {
			c.prove()
		}
		if proven || !errors.Is(err, protocol.ErrTimeout) {
			return reply, err
		}
		if err := c.setUp(ctx); err != nil {
			return nil, err
		}
		if !repeatable || !starting {
			return nil, err
		}
	}
}

func (c *Channel) wasOpened() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return !c.openedAt.IsZero()
}

func (c *Channel) state() (proven, starting bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.proven, time.Since(c.openedAt) < startLimit
}

func (c *Channel) prove() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.proven = true
}

func (c *Channel) setUp(ctx context.Context) error {
	for _, req := range []protocol.Request{
		closeRequest(),
		{What: "set 500 kbit/s", Frame: []byte(can.Set500k)},
		{What: "open the CAN channel", Frame: []byte(can.OpenChannel)},
	} {
		if _, err := c.link.Do(ctx, req); err != nil {
			return err
		}
	}
	return nil
}

func closeRequest() protocol.Request {
	return protocol.Request{What: "close the CAN channel", Frame: []byte(can.CloseChannel)}
}
