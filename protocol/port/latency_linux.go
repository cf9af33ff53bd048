package port

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// serialInfo is the kernel's serial_struct, with room to spare for the fields
// after the one that we change.
type serialInfo struct {
	_     [4]int32
	flags int32
	_     [16]int64
}

// lowerLatency asks the driver to pass bytes on at once. An FTDI adapter
// otherwise holds each reply for 16 ms. Other drivers refuse or ignore it.
func lowerLatency(fd int) {
	const asyncLowLatency = 1 << 13
	var info serialInfo
	_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(fd), unix.TIOCGSERIAL, uintptr(unsafe.Pointer(&info)))
	if errno != 0 {
		return
	}
	info.flags |= asyncLowLatency
	_, _, _ = unix.Syscall(unix.SYS_IOCTL, uintptr(fd), unix.TIOCSSERIAL, uintptr(unsafe.Pointer(&info)))
}
