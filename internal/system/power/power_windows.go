package power

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The flags of SetThreadExecutionState.
const (
	systemRequired  = 0x1
	displayRequired = 0x2
	continuous      = 0x80000000
)

func kernel32(name string) *windows.LazyProc {
	return windows.NewLazySystemDLL("kernel32.dll").NewProc(name)
}

// KeepFullRate opts out of what Windows does to a program whose window is
// hidden: timers that tick every 15.6 ms, and a slowed processor.
func KeepFullRate() {
	const (
		processPowerThrottling = 4
		executionSpeed         = 0x1
		ignoreTimerResolution  = 0x4
	)
	set := kernel32("SetProcessInformation")
	if set.Find() != nil {
		return
	}
	// Windows 10 refuses a request that names the timers.
	for _, throttles := range []uint32{executionSpeed | ignoreTimerResolution, executionSpeed} {
		state := struct{ version, controlled, enabled uint32 }{version: 1, controlled: throttles}
		ok, _, _ := set.Call(uintptr(windows.CurrentProcess()), processPowerThrottling,
			uintptr(unsafe.Pointer(&state)), unsafe.Sizeof(state))
		if ok != 0 {
			return
		}
	}
}

func holdUntil(released <-chan struct{}) {
	runtime.LockOSThread() // the request belongs to the thread
	defer runtime.UnlockOSThread()
	state := uintptr(continuous | systemRequired)
	if hasModernStandby() {
		state |= displayRequired
	}
	setExecutionState(state)
	<-released
	setExecutionState(continuous)
}

func setExecutionState(state uintptr) { _, _, _ = kernel32("SetThreadExecutionState").Call(state) }

// hasModernStandby reports whether the laptop is one that suspends programs when its screen goes dark.
func hasModernStandby() bool {
	var capabilities struct { // SYSTEM_POWER_CAPABILITIES
		_                       [20]byte
		alwaysOnAlwaysConnected byte
		_                       [55]byte
	}
	get := windows.NewLazySystemDLL("powrprof.dll").NewProc("GetPwrCapabilities")
	if get.Find() != nil {
		return false
	}
	_, _, _ = get.Call(uintptr(unsafe.Pointer(&capabilities))) // a failure leaves it zero
	return capabilities.alwaysOnAlwaysConnected != 0
}
