//go:build unix

package port

import (
	"fmt"
	"time"

	"go.bug.st/serial"
)

// directReader leaves the time-out to the kernel, which keeps it to the
// microsecond. Go's timers would add up to a millisecond to every gap.
type directReader struct {
	port serial.Port
}

func newReader(port serial.Port) timedReader { return directReader{port} }

func (r directReader) Read(buffer []byte, timeout time.Duration) (int, error) {
	if err := r.port.SetReadTimeout(max(timeout, 0)); err != nil {
		return 0, fmt.Errorf("set read time-out: %w", err)
	}
	return r.port.Read(buffer)
}

func (directReader) stop() {}

var clockStart = time.Now()

// preciseClock counts from an arbitrary start.
func preciseClock() time.Duration { return time.Since(clockStart) }
