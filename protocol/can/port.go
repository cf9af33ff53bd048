package can

import (
	"packwright/protocol"
	"time"
)

// socket is a CAN interface of the operating system.
type socket interface {
	// Receive waits for a frame, and fails once the socket is closed.
	Receive() (Frame, error)
	Send(Frame) error
	Close() error
}

// socketPort speaks SLCAN to the worker and frames to a socket. It ignores the
// adapter's commands, since the system sets an interface's bit rate.
type socketPort struct {
	socket socket
	frames chan Frame // closed when the socket fails
	failed error      // set before frames is closed
	unread []byte
}

func newSocketPort(s socket) protocol.Port {
	const queued = 256
	p := &socketPort{socket: s, frames: make(chan Frame, queued)}
	go p.receive()
	return p
}

func (p *socketPort) receive() {
	defer close(p.frames)
	for {
		frame, err := p.socket.Receive()
		if err != nil {
			p.failed = err
			return
		}
		select {
		case p.frames <- frame:
		default: // the worker is idle, and discards what it finds before its next request
		}
	}
}

func (p *socketPort) Read(buffer []byte, timeout time.Duration) (int, error) {
	if len(p.unread) == 0 {
		frame, open, arrived := p.next(timeout)
		switch {
		case !arrived:
			return 0, nil
		case !open:
			return 0, p.failed
		}
		p.unread = frame.Line()
	}
	n := copy(buffer, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}

// next prefers a waiting frame to a time-out that has already passed.
func (p *socketPort) next(timeout time.Duration) (frame Frame, open, arrived bool) {
	select {
	case frame, open = <-p.frames:
		return frame, open, true
	default:
	}
	select {
	case frame, open = <-p.frames:
		return frame, open, true
	case <-time.After(timeout):
		return Frame{}, true, false
	}
}

func (p *socketPort) Write(lines []byte) error {
	for {
		line, rest, found := CutLine(lines)
		if !found {
			return nil
		}
		if frame, ok := Parse(line); ok {
			if err := p.socket.Send(frame); err != nil {
				return err
			}
		}
		lines = rest
	}
}

func (p *socketPort) Close() error { return p.socket.Close() }
