// Package portname compares the names of ports.
package portname

import (
	"os"
	"runtime"
	"strings"
)

// Same reports whether two names are of one port, such as a device and a link to it. It opens neither.
func Same(a, b string) bool {
	if runtime.GOOS == "windows" {
		const device = `\\.\`
		return strings.EqualFold(strings.TrimPrefix(a, device), strings.TrimPrefix(b, device))
	}
	if a == b {
		return true
	}
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
