package port

import (
	"time"
	"unsafe"

	"go.bug.st/serial"
	"golang.org/x/sys/windows"
)

var (
	kernel32             = windows.NewLazySystemDLL("kernel32.dll")
	performanceCounter   = kernel32.NewProc("QueryPerformanceCounter")
	performanceFrequency = kernel32.NewProc("QueryPerformanceFrequency")
)

func newReader(port serial.Port) timedReader {
	// A Windows driver returns on the first byte. Wine waits until the buffer is full, for ever.
	if underWine() {
		return newBackgroundReader(port, 1)
	}
	return newBackgroundReader(port, 512)
}

func underWine() bool {
	return windows.NewLazySystemDLL("ntdll.dll").NewProc("wine_get_version").Find() == nil
}

// preciseClock counts from an arbitrary start. On Windows time.Now moves only
// on the timer's tick, which is ten gaps long at best.
func preciseClock() time.Duration {
	var count, perSecond int64
	_, _, _ = performanceCounter.Call(uintptr(unsafe.Pointer(&count))) // neither call can fail
	_, _, _ = performanceFrequency.Call(uintptr(unsafe.Pointer(&perSecond)))
	return time.Duration(count/perSecond)*time.Second + time.Duration(count%perSecond*int64(time.Second)/perSecond)
}
