package can

import (
	"io"
	"net"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The bytes are Linux's struct can_frame, over a pipe in place of the kernel.
func TestKernelFrames(t *testing.T) {
	ours, kernel := net.Pipe()
	s := newKernelSocket(ours)
	defer func() { _ = s.Close() }()
	standard := []byte{0x60, 0x04, 0, 0, 2, 0, 0, 0, 0xAA, 0xE0, 0, 0, 0, 0, 0, 0}
	go func() {
		for _, flag := range []byte{0x80, 0x40, 0x20} { // extended, remote, error
			_, _ = kernel.Write([]byte{0x61, 0x04, 0, flag, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0})
		}
		_, _ = kernel.Write(standard)
	}()
	frame, err := s.Receive()
	if diff := cmp.Diff(Frame{0x460, []byte{0xAA, 0xE0}}, frame); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if err := s.Send(frame); err != nil {
		t.Errorf("a bus that takes nothing is silence, not %v", err)
	}
	if err := kernel.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Receive(); err != io.EOF { //nolint:errorlint // it is returned bare
		t.Errorf("after the interface went away: %v", err)
	}
}
