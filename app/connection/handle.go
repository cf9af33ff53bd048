package connection

import (
	"context"
	"fmt"
	"packwright/protocol"
	"slices"
)

// ErrOtherBoard means that an address is answered by a different board than before.
var ErrOtherBoard = protocol.ErrOtherBoard

// Handle is a hold on one particular board, for a job of several steps.
//
// A cable can be moved to another pack without the port noticing, and all that
// shows is a silence. So the board proves who it is again after a lost port, and
// after any known board has left a request unanswered.
type Handle struct {
	Board
	conn *Conn
	// checked is the driver through which the board last proved who it is, and
	// silences is the line's count of them at that time.
	checked  protocol.Driver
	silences int
}

// Hold identifies the board at an address, which also wakes it.
func (c *Conn) Hold(ctx context.Context, id protocol.ID) (*Handle, error) {
	h := c.HoldKnown(Board{ID: id})
	err := c.Persist(ctx, id, func(driver protocol.Driver) (err error) {
		h.checked, h.silences = driver, c.silences()
		h.Identity, err = driver.Identify(ctx, id)
		return err
	})
	if err != nil {
		return nil, c.BoardError(id, err)
	}
	c.Enrol(h.Board)
	return h, nil
}

// HoldSame is [Conn.Hold] for a change, which must reach the board that the user
// was looking at. If another is there it fails once, and brings the list of boards up to date.
func (c *Conn) HoldSame(ctx context.Context, id protocol.ID) (*Handle, error) {
	known := c.Boards()
	h, err := c.Hold(ctx, id)
	if err != nil {
		return nil, err
	}
	replaced := func(b Board) bool { return b.ID == id && b.identified() && !b.Identity.Same(h.Identity) }
	if !slices.ContainsFunc(known, replaced) {
		return h, nil
	}
	for _, board := range known {
		_, _ = c.Hold(ctx, board.ID) // one that is silent now is checked again next time
	}
	return nil, fmt.Errorf("%w; check which pack is connected, then try again", c.BoardError(id, ErrOtherBoard))
}

// HoldKnown is [Conn.Hold] for a board that was identified before. It sends nothing.
func (c *Conn) HoldKnown(board Board) *Handle { return &Handle{Board: board, conn: c} }

// Recheck makes the board prove again who it is before the next step.
func (h *Handle) Recheck() { h.checked = nil }

// Do runs a step that is safe to repeat, as patiently as [Conn.Persist] and only
// on the same board. A step that changes it should use [protocol.WithSingleChanges].
func (h *Handle) Do(ctx context.Context, step func(protocol.Driver) error) error {
	return h.conn.Persist(ctx, h.ID, func(driver protocol.Driver) error {
		if err := h.confirm(ctx, driver); err != nil {
			return err
		}
		before := h.timeouts()
		if err := step(driver); err != nil || h.timeouts() == before {
			return err
		}
		return h.identify(ctx, driver) // what answered after the silence may be another board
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
	if driver == h.checked && h.silences == h.conn.silences() {
		return nil
	}
	before := h.timeouts()
	if err := h.identify(ctx, driver); err != nil || h.timeouts() == before {
		return err
	}
	return h.identify(ctx, driver) // the silence may have come after the serial number
}

func (h *Handle) identify(ctx context.Context, driver protocol.Driver) error {
	h.Recheck()
	identity, err := driver.Identify(ctx, h.ID)
	if err != nil {
		return err
	}
	if !identity.Same(h.Identity) {
		return ErrOtherBoard
	}
	h.checked, h.silences = driver, h.conn.silences()
	return nil
}

func (h *Handle) timeouts() int { return h.conn.Log.Counters()[h.ID].Timeouts }

// silences counts the requests that known boards have left unanswered.
func (c *Conn) silences() (total int) {
	counters := c.Log.Counters()
	for _, id := range c.IDs() {
		total += counters[id].Timeouts
	}
	return total
}
