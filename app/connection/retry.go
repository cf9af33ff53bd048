package connection

import (
	"context"
	"errors"
	"fmt"
	"packwright/protocol"
	"time"
)

const (
	// portPatience is how long a job waits for a lost port.
	portPatience = 5 * time.Second
	// boardPatience is how long a board may be silent after a write or a restart.
	boardPatience = 4 * time.Second
	// mostLosses keeps a job from chasing a port that comes and goes.
	mostLosses = 5
)

// ErrOtherBoard means that an address is answered by a different board than before.
var ErrOtherBoard = errors.New("a different board answers at this address now")

// Do runs a job that is safe to repeat. If the port is lost, Do waits up to
// five seconds for it and runs the job again.
func (c *Conn) Do(ctx context.Context, job func(protocol.Driver) error) error {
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
	l := c.current()
	if !l.lost() {
		return nil
	}
	gone := fmt.Errorf("%w: %s did not come back within %s; check the adapter's cable", protocol.ErrPortLost, l.port, portPatience)
	ctx, cancel := context.WithDeadlineCause(ctx, l.bus.EndedAt().Add(portPatience), gone)
	defer cancel()
	return c.Await(ctx)
}

// Handle is a hold on one particular board, for a job of several steps.
type Handle struct {
	Board
	conn *Conn
	// checked is the driver through which the board last proved who it is.
	checked protocol.Driver
	// activeAt is when the board last answered or was told to act. Patience
	// counts from there, so that a dead line does not cost it once per step.
	activeAt time.Time
}

// Hold identifies the board at an address, which also wakes it.
func (c *Conn) Hold(ctx context.Context, id protocol.ID) (*Handle, error) {
	h := &Handle{Board: Board{ID: id}, conn: c}
	err := c.Do(ctx, func(driver protocol.Driver) (err error) {
		h.Identity, err = driver.Identify(ctx, id)
		h.checked, h.activeAt = driver, time.Now()
		return err
	})
	if err != nil {
		return nil, c.Blame(id, err)
	}
	c.Enrol(h.Board)
	return h, nil
}

// Recheck makes the board prove again who it is before the next step.
func (h *Handle) Recheck() { h.checked = nil }

// Do runs a step that is safe to repeat. It keeps trying for a few seconds if
// the board is silent, and after a lost port it goes on only with the same board.
func (h *Handle) Do(ctx context.Context, step func(protocol.Driver) error) error {
	return h.conn.Do(ctx, func(driver protocol.Driver) error {
		for tries := 1; ; tries++ {
			err := h.confirm(ctx, driver)
			if err == nil {
				err = step(driver)
			}
			if err == nil {
				h.activeAt = time.Now()
			}
			if !protocol.IsLineFault(err) || tries > 1 && time.Since(h.activeAt) > boardPatience {
				return err
			}
			h.Recheck() // the silence may have been a cable being moved
		}
	})
}

// Once runs a step that must not be repeated, on the same board as before.
// It reports whether the step was begun.
func (h *Handle) Once(ctx context.Context, step func(protocol.Driver) error) (begun bool, err error) {
	if err := h.Do(ctx, func(protocol.Driver) error { return nil }); err != nil {
		return false, err
	}
	return true, step(h.checked)
}

// Read takes one reading, as patiently as [Handle.Do].
func (h *Handle) Read(ctx context.Context) (reading protocol.Reading, err error) {
	err = h.Do(ctx, func(driver protocol.Driver) (err error) {
		reading, err = driver.Read(ctx, h.ID)
		return err
	})
	return reading, err
}

func (h *Handle) confirm(ctx context.Context, driver protocol.Driver) error {
	if driver == h.checked {
		return nil
	}
	identity, err := driver.Identify(ctx, h.ID)
	if err != nil {
		return err
	}
	if !identity.Same(h.Identity) {
		return ErrOtherBoard
	}
	h.checked = driver
	return nil
}

// Blame says which board an error came from, and what to do about it.
func (c *Conn) Blame(id protocol.ID, err error) error {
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
