// Package connection keeps one line to one family's boards open, and opens it
// again when the adapter comes back after being pulled.
package connection

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"packwright/app/events"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/protocol/bus"
	"packwright/protocol/port"
	"sync"
	"sync/atomic"
	"time"
)

// LongestTimeout is the most that a user can set.
const LongestTimeout = 5 * time.Second

// networkJitter is how much longer than usual a reply may take through a gateway.
const networkJitter = 200 * time.Millisecond

// Config is how to reach a line, whichever port and family it turns out to be.
type Config struct {
	Ports port.System
	// Excluded holds the keys of ports that are never tried unless picked.
	Excluded []string
	// Baud and Timeout replace the family's own unless they are 0.
	Baud    int
	Timeout time.Duration
	Options protocol.Options
	// Trace, if set, is sent every frame.
	Trace io.Writer
	// Events, if set, is told what happens to the pack.
	Events *events.Log
}

// CheckLine refuses a baud rate or time-out that no line can have.
func (c Config) CheckLine() error {
	switch {
	case c.Baud != 0 && (c.Baud < 300 || c.Baud > 4_000_000):
		return fmt.Errorf("%d is not a baud rate; use one from 300 to 4000000, such as 9600", c.Baud)
	case c.Timeout != 0 && (c.Timeout < time.Millisecond || c.Timeout > LongestTimeout):
		return fmt.Errorf("a time-out of %s is out of range; use 1ms to 5s", c.Timeout)
	default:
		return nil
	}
}

// Conn is an open line.
type Conn struct {
	Family *protocol.Family
	// Line is the family's, with any overrides.
	Line   protocol.Line
	Log    *bus.Log
	Events *events.Log

	config Config
	stop   context.CancelFunc
	kept   chan struct{} // closed when the reconnecting goroutine has ended
	jobs   atomic.Int32  // those in progress

	mu      sync.Mutex
	session session
	back    chan struct{} // closed when session is replaced
	roster  map[protocol.ID]Board
	left    []protocol.ID // those that were taken off the roster
	// disowned counts, for each ID, the replies that came from the boards of earlier packs.
	disowned map[protocol.ID]int
	// reopening is set while the port is closed on purpose.
	reopening bool
	// Jobs have gone unanswered from failingSince, and last at failedAt. Both are zero after a success.
	failingSince, failedAt time.Time
}

// session is one spell of a port being open.
type session struct {
	port   string
	bus    *bus.Bus
	driver protocol.Driver
}

// Open opens a port for a family. It needs no board to answer.
func Open(ctx context.Context, config Config, portName string, family *protocol.Family) (*Conn, error) {
	c := &Conn{
		Family: family, Line: family.Line, Log: bus.NewLog(config.Trace), Events: config.Events,
		config: config, kept: make(chan struct{}), back: make(chan struct{}),
		roster: map[protocol.ID]Board{}, disowned: map[protocol.ID]int{},
	}
	c.Line.Baud = cmp.Or(config.Baud, c.Line.Baud)
	c.Line.Timeout = cmp.Or(config.Timeout, c.Line.Timeout)
	if gateway.IsAddress(portName) {
		c.Log.AllowJitter(networkJitter)
	}
	first, err := c.dialPatiently(ctx, portName)
	if err != nil {
		return nil, err
	}
	c.session = first
	life, stop := context.WithCancel(context.WithoutCancel(ctx))
	c.stop = stop
	go c.keepOpen(life)
	return c, nil
}

// dialPatiently outlasts a Windows driver's refusal of a port that has only just been closed.
func (c *Conn) dialPatiently(ctx context.Context, name string) (session, error) {
	const patience, pause = time.Second, 100 * time.Millisecond
	for start := time.Now(); ; {
		s, err := c.dial(ctx, name)
		if err == nil || willNotPass(err) || time.Since(start) >= patience {
			return s, err
		}
		if err := Sleep(ctx, pause); err != nil {
			return session{}, err
		}
	}
}

func willNotPass(err error) bool {
	return errors.Is(err, port.ErrMissing) || errors.Is(err, port.ErrForbidden) ||
		errors.Is(err, gateway.ErrUnknownHost)
}

func (c *Conn) dial(ctx context.Context, name string) (session, error) {
	opened, err := c.openPort(ctx, name)
	if err != nil {
		return session{}, err
	}
	s := session{port: name, bus: bus.New(opened, c.Line, c.Log)}
	s.driver = c.Family.NewDriver(s.bus, c.config.Options)
	if starter, ok := s.driver.(protocol.Starter); ok {
		if err := starter.Start(ctx); err != nil {
			s.bus.Close()
			return session{}, fmt.Errorf("set up the adapter on %s: %w", name, err)
		}
	}
	return s, nil
}

func (c *Conn) openPort(ctx context.Context, name string) (protocol.Port, error) {
	if c.Family.OpenPort != nil {
		if opened, err := c.Family.OpenPort(name); opened != nil || err != nil {
			return opened, err
		}
	}
	return c.config.Ports.Open(ctx, name, c.Line.Baud)
}

func (s session) close() {
	if starter, ok := s.driver.(protocol.Starter); ok {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		_ = starter.Stop(ctx) // it fails only on a port that is already gone
	}
	s.bus.Close()
}

func (s session) lost() bool {
	select {
	case <-s.bus.Done():
		return true
	default:
		return false
	}
}

func (c *Conn) current() session {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.session
}

// Port is the port's present name, which can change when it comes back.
func (c *Conn) Port() string { return c.current().port }

// Lost reports whether the port is gone at the moment.
func (c *Conn) Lost() bool { return c.current().lost() }

// Driver returns the present driver. Once the port is lost, that driver fails
// for good, so a job can never carry on with another pack without noticing.
func (c *Conn) Driver() protocol.Driver { return c.current().driver }

// Timeout is the time-out in force: the line's, or longer if its replies come late.
func (c *Conn) Timeout() time.Duration { return c.Log.Timeout(c.Line) }

// Close releases the port.
func (c *Conn) Close() {
	c.stop()
	<-c.kept
	c.current().close()
}
