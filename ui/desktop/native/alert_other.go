//go:build !nogui && !windows

package native

// alert has nothing to add to the error on standard error.
func alert(string) {}
