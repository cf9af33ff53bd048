package shell

import "time"

// Beat paces figures that flicker. Any change repaints the whole window, so beats
// keep to the clock: all that change each second then share one repaint.
type Beat struct{ last time.Time }

// Due reports true once in each interval.
func (b *Beat) Due(v View, interval time.Duration) bool {
	beat := v.Time.Truncate(interval)
	due := !beat.Equal(b.last)
	b.last = beat
	return due
}
