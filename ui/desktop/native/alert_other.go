//go:build !nogui && !windows

package native

const commandLine = "packwright"

// alert has nothing to add to the error on standard error.
func alert(string) {}
