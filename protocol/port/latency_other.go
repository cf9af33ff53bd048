//go:build unix && !linux

package port

// lowerLatency has no request to make outside Linux.
func lowerLatency(int) {}
