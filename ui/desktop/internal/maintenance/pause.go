package maintenance

import "packwright/app/station"

// pausePolling stops polling while a job listens to the line.
func pausePolling(live *station.Live) (resume func()) {
	paused := live.Monitor.Paused()
	live.Monitor.SetPaused(true)
	return func() { live.Monitor.SetPaused(paused) }
}
