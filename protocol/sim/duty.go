package sim

import (
	"math"
	"time"
)

// Duty is the load on a demo battery: a discharge and an equal charge, in turn.
// It starts a quarter of the way in, at the height of the discharge.
type Duty struct {
	CapacityAh float64
	StartAh    float64
	PeakA      float64
	Cycle      time.Duration

	started time.Time
}

// At gives the current, positive when charging, and the charge that is left.
func (d *Duty) At(now time.Time) (amperes, ampereHours float64) {
	if d.started.IsZero() {
		d.started = now
	}
	angle := 2 * math.Pi * now.Sub(d.started).Seconds() / d.Cycle.Seconds()
	return -d.PeakA * math.Cos(angle), d.StartAh - d.PeakA*d.Cycle.Hours()/(2*math.Pi)*math.Sin(angle)
}
