package connection

import (
	"fmt"
	"packwright/internal/protocol/gateway"
	"packwright/protocol/sim"
	"runtime"
	"time"
)

// LatencyAdvice says how to speed up an adapter that holds each reply back, as
// FTDI's do for 16 ms. It is "" unless that is seen and costs readings.
func (c *Conn) LatencyAdvice() string {
	const suspicious, beyondTheAdapter, enoughFrames = 8 * time.Millisecond, 25 * time.Millisecond, 100
	latency, _ := c.Log.Latency()
	round := latency * time.Duration(len(c.IDs()))
	seen := latency >= suspicious && latency <= beyondTheAdapter && c.Log.Activity().Received >= enoughFrames
	if !seen || round < c.Family.Period/2 || c.Port() == sim.DemoPort || gateway.IsAddress(c.Port()) {
		return ""
	}
	remedy := "If it is an FTDI adapter, lower its latency timer to 1 ms"
	switch runtime.GOOS {
	case "windows":
		remedy += ": Device Manager, Ports, the adapter's Properties, Port Settings, Advanced"
	case "linux":
		remedy += ": as root, write 1 to latency_timer in its folder under /sys/bus/usb-serial/devices"
	default:
		remedy += " in its driver's settings"
	}
	return fmt.Sprintf("The adapter holds each reply for about %d ms, which slows the readings. %s.",
		latency.Round(time.Millisecond).Milliseconds(), remedy)
}
