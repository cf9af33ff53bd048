package port

import "golang.org/x/sys/windows"

// claim needs no lock on Windows, where a port only ever opens once. It asks for
// timers of 1 ms: otherwise the shortest read time-out can last 16 ms.
func claim(string) (release func(), err error) {
	_ = windows.TimeBeginPeriod(1) // without it the line is only slower
	return func() { _ = windows.TimeEndPeriod(1) }, nil
}
