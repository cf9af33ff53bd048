//go:build !nogui

package native

import "golang.org/x/sys/windows"

const commandLine = "packwright-cli"

// alert shows a message box, since the window's program has no console to print to.
func alert(text string) {
	_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(text), windows.StringToUTF16Ptr("Packwright"), windows.MB_OK|windows.MB_ICONERROR)
}
