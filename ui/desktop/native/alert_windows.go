//go:build !nogui

package native

import "golang.org/x/sys/windows"

// alert shows a message box, since the window's program has no console to print to.
func alert(text string) {
	title := windows.StringToUTF16Ptr("Packwright")
	_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(text), title, windows.MB_OK|windows.MB_ICONERROR)
}
