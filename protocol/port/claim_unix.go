//go:build unix

package port

import (
	"errors"

	"golang.org/x/sys/unix"
)

// claim takes the advisory lock that terminal programs honour. The exclusive
// open alone is not enough, because root ignores it.
func claim(name string) (release func(), err error) {
	fd, err := unix.Open(name, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if errors.Is(err, unix.EBUSY) {
		return nil, ErrBusy
	}
	if err != nil {
		return nil, err
	}
	release = func() { _ = unix.Close(fd) }
	if errors.Is(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		release()
		return nil, ErrBusy
	}
	lowerLatency(fd)
	return release, nil
}
