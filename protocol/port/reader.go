package port

import (
	"io"
	"time"
)

// backgroundReader keeps one goroutine blocked in a port's Read, so that a
// time-out does not depend on the port's driver.
type backgroundReader struct {
	chunks  chan []byte // closed when the port fails
	failure error       // set before chunks is closed
	stopped chan struct{}
	unread  []byte
}

// newBackgroundReader asks source for at most chunkSize bytes at a time.
func newBackgroundReader(source io.Reader, chunkSize int) *backgroundReader {
	// Once this many are waiting, the rest wait in the driver's own buffer.
	const queued = 1024
	r := &backgroundReader{chunks: make(chan []byte, queued), stopped: make(chan struct{})}
	go func() {
		defer close(r.chunks)
		r.failure = r.copyFrom(source, make([]byte, chunkSize))
	}()
	return r
}

func (r *backgroundReader) copyFrom(source io.Reader, buffer []byte) error {
	for {
		// The handle of a closed port may already belong to another file.
		select {
		case <-r.stopped:
			return io.ErrClosedPipe
		default:
		}
		n, err := source.Read(buffer)
		if n > 0 {
			select {
			case r.chunks <- append([]byte(nil), buffer[:n]...):
			case <-r.stopped:
			}
		}
		if err != nil {
			return err
		}
	}
}

// Read returns all that has arrived, or 0 and no error once timeout has passed.
func (r *backgroundReader) Read(buffer []byte, timeout time.Duration) (int, error) {
	if len(r.unread) == 0 {
		if err := r.await(timeout); err != nil {
			return 0, err
		}
	}
	for len(r.chunks) > 0 && len(r.unread) < len(buffer) {
		r.unread = append(r.unread, <-r.chunks...)
	}
	n := copy(buffer, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// await takes the next chunk. One that is waiting beats a time-out that has already passed.
func (r *backgroundReader) await(timeout time.Duration) error {
	open := true
	select {
	case r.unread, open = <-r.chunks:
	default:
		if timeout <= 0 {
			return nil
		}
		select {
		case r.unread, open = <-r.chunks:
		case <-time.After(timeout):
		}
	}
	if !open {
		return r.failure
	}
	return nil
}

// stop does not wait for the goroutine, whose Read ends only when the port is closed.
func (r *backgroundReader) stop() {
	select {
	case <-r.stopped:
	default:
		close(r.stopped)
	}
}
