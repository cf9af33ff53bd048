package scan

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/port"
	"slices"
	"sync"
	"time"
)

const (
	// heardKept is many times the longest reply to a probe.
	heardKept = 4096
	// closeLimit bounds the wait for a Close, which some drivers never finish.
	closeLimit = 2 * time.Second
)

// heldPort is a [port.System] that keeps one port open while each family is
// tried on it. Windows drivers refuse a quick reopen, and some adapters restart
// on every open.
type heldPort struct {
	port.System
	name string

	mu   sync.Mutex
	port protocol.Port // nil while it is closed
	baud int
	// inUse is set while a connection has the port, and released once the search is over.
	inUse, released bool
	// heard is the latest bytes, whichever family was being tried, and heardAt is when each came.
	heard   []byte
	heardAt []time.Time
}

// Open gives the held port at another baud rate, and opens it only if it must.
func (h *heldPort) Open(ctx context.Context, name string, baud int) (protocol.Port, error) {
	h.mu.Lock()
	inUse, released, opened, oldBaud := h.inUse, h.released, h.port, h.baud
	h.mu.Unlock()
	switch {
	case released || name != h.name:
		return h.System.Open(ctx, name, baud)
	case inUse:
		return nil, fmt.Errorf("port %s %w: its driver does not respond", name, port.ErrBusy)
	}
	if opened != nil && baud != oldBaud && !setBaud(opened, baud) {
		closePort(opened)
		opened = nil
	}
	var err error
	if opened == nil {
		opened, err = h.System.Open(ctx, name, baud)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if err != nil {
		h.port = nil
		return nil, err
	}
	h.port, h.baud, h.inUse = opened, baud, true
	return &portUse{held: h, port: opened}, nil
}

func setBaud(opened protocol.Port, baud int) bool {
	setter, ok := opened.(protocol.BaudSetter)
	return ok && setter.SetBaud(baud) == nil
}

// release leaves the port to the connection that has it, or else closes it.
func (h *heldPort) release() {
	h.mu.Lock()
	opened, inUse := h.port, h.inUse
	h.port, h.released = nil, true
	h.mu.Unlock()
	if opened != nil && !inUse {
		closePort(opened)
	}
}

func closePort(opened protocol.Port) {
	closed := make(chan struct{})
	go func() {
		defer close(closed)
		_ = opened.Close() // nothing is left to do with a port that fails to close
	}()
	select {
	case <-closed:
	case <-time.After(closeLimit):
	}
}

func (h *heldPort) keep(data []byte) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.released {
		return
	}
	h.heard = append(h.heard, data...)
	h.heardAt = append(h.heardAt, slices.Repeat([]time.Time{time.Now()}, len(data))...)
	excess := max(0, len(h.heard)-heardKept)
	h.heard, h.heardAt = h.heard[excess:], h.heardAt[excess:]
}

func (h *heldPort) kept() (heard []byte, at []time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.Clone(h.heard), slices.Clone(h.heardAt)
}

// portUse is one connection's use of a held port.
type portUse struct {
	held   *heldPort
	port   protocol.Port
	failed bool
}

func (u *portUse) Read(buffer []byte, timeout time.Duration) (int, error) {
	n, err := u.port.Read(buffer, timeout)
	if n > 0 {
		u.held.keep(buffer[:n])
	}
	u.failed = u.failed || err != nil
	return n, err
}

func (u *portUse) Write(data []byte) error {
	err := u.port.Write(data)
	u.failed = u.failed || err != nil
	return err
}

// Close leaves a working port open for the next family, as long as the search goes on.
func (u *portUse) Close() error {
	h := u.held
	h.mu.Lock()
	closes := h.released || u.failed
	h.inUse = false
	if closes {
		h.port = nil
	}
	h.mu.Unlock()
	if closes {
		return u.port.Close()
	}
	return nil
}
