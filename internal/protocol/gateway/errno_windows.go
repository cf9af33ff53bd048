package gateway

import "golang.org/x/sys/windows"

// Windows has its own numbers, which syscall's names for them do not match.
const (
	connectionRefused = windows.WSAECONNREFUSED
	connectionReset   = windows.WSAECONNRESET
)
