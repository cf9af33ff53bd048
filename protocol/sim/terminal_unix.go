//go:build unix

package sim

import (
	"context"
	"errors"
	"fmt"
	"os"
	"packwright/protocol"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// Terminal serves a [Line] on a pseudo-terminal, for other programs to open.
type Terminal struct {
	line *Line
	// The far end stays open, so that the terminal outlives each client.
	near, far *os.File
}

// NewTerminal makes the pseudo-terminal. [Terminal.Serve] closes it.
func NewTerminal(line *Line) (*Terminal, error) {
	near, far, err := pty.Open()
	if err != nil {
		return nil, fmt.Errorf("open a pseudo-terminal: %w", err)
	}
	t := &Terminal{line, near, far}
	if _, err := term.MakeRaw(int(far.Fd())); err != nil {
		t.close()
		return nil, fmt.Errorf("set up the pseudo-terminal: %w", err)
	}
	return t, nil
}

// Name is the path that clients open.
func (t *Terminal) Name() string { return t.far.Name() }

// Serve answers clients until ctx ends.
func (t *Terminal) Serve(ctx context.Context) error {
	defer t.close()
	wire, err := t.line.Open(t.line.line.Baud)
	if err != nil {
		return err
	}
	fd := int(t.near.Fd())
	if err := unix.SetNonblock(fd, true); err != nil {
		return fmt.Errorf("set up the pseudo-terminal: %w", err)
	}
	buffer := make([]byte, 4096)
	for ctx.Err() == nil {
		if err := t.relay(fd, wire, buffer); err != nil {
			return fmt.Errorf("serve the pseudo-terminal: %w", err)
		}
	}
	return nil
}

// relay passes on the replies that are due, then waits for a request or the next reply.
func (t *Terminal) relay(fd int, wire protocol.Port, buffer []byte) error {
	const idle = 20 * time.Millisecond
	now := time.Now()
	var n int
	var next time.Time
	t.line.Touch(func() { n, next = t.line.deliver(buffer, now, now.Add(idle)) })
	if n > 0 {
		// With no client reading, the bytes are dropped, as an adapter drops them.
		_, err := unix.Write(fd, buffer[:n])
		return unlessTransient(err)
	}
	var readable unix.FdSet
	readable.Set(fd)
	wait := unix.NsecToTimeval(int64(next.Sub(now)))
	if ready, err := unix.Select(fd+1, &readable, nil, nil, &wait); ready <= 0 {
		return unlessTransient(err)
	}
	n, err := unix.Read(fd, buffer)
	if err != nil {
		return unlessTransient(err)
	}
	return wire.Write(buffer[:n])
}

func unlessTransient(err error) error {
	if errors.Is(err, unix.EINTR) || errors.Is(err, unix.EAGAIN) {
		return nil
	}
	return err
}

func (t *Terminal) close() {
	_ = t.near.Close()
	_ = t.far.Close()
}
