package screen

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func user32(name string) *windows.LazyProc {
	return windows.NewLazySystemDLL("user32.dll").NewProc(name)
}

// Primary measures the main screen. The process must have declared that it is aware of scaling.
func Primary() (Room, bool) {
	const overlappedWindow, effectiveDPI = 0xCF0000, 0
	getDPI := windows.NewLazySystemDLL("shcore.dll").NewProc("GetDpiForMonitor")
	addFrame := user32("AdjustWindowRectExForDpi")
	monitor, work, ok := workArea()
	if !ok || getDPI.Find() != nil || addFrame.Find() != nil {
		return Room{}, false
	}
	var dpi uint32
	_, _, _ = getDPI.Call(monitor, effectiveDPI, uintptr(unsafe.Pointer(&dpi)), uintptr(unsafe.Pointer(&dpi)))
	if dpi == 0 {
		return Room{}, false
	}
	var frame windows.Rect
	_, _, _ = addFrame.Call(uintptr(unsafe.Pointer(&frame)), overlappedWindow, 0, 0, uintptr(dpi))
	pixels := Size{float32(width(work) - width(frame)), float32(height(work) - height(frame))}
	return Room{Pixels: pixels, Scale: float32(dpi) / 96}, true
}

// Centre puts a window in the middle of the main screen's work area. Left to itself, Windows
// opens each window further down and to the right.
func Centre(window uintptr) {
	const noSize, noZOrder = 0x1, 0x4
	_, work, ok := workArea()
	var outline windows.Rect
	if found, _, _ := user32("GetWindowRect").Call(window, uintptr(unsafe.Pointer(&outline))); !ok || found == 0 {
		return
	}
	x := work.Left + max(0, width(work)-width(outline))/2
	y := work.Top + max(0, height(work)-height(outline))/2
	_, _, _ = user32("SetWindowPos").Call(window, 0, uintptr(x), uintptr(y), 0, 0, noSize|noZOrder)
}

func workArea() (monitor uintptr, work windows.Rect, ok bool) {
	const defaultToPrimary = 1
	monitor, _, _ = user32("MonitorFromWindow").Call(0, defaultToPrimary)
	var info struct { // MONITORINFO
		size uint32
		_    windows.Rect
		work windows.Rect
		_    uint32
	}
	info.size = uint32(unsafe.Sizeof(info))
	found, _, _ := user32("GetMonitorInfoW").Call(monitor, uintptr(unsafe.Pointer(&info)))
	return monitor, info.work, found != 0
}

func width(r windows.Rect) int32  { return r.Right - r.Left }
func height(r windows.Rect) int32 { return r.Bottom - r.Top }
