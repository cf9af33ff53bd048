package history

import "packwright/app/monitor"

// Follow adds a feed's readings and marks its losses, until the feed closes.
// Each new board takes all of its memory at once, so that a day's watch needs no
// more than its first minute.
func (h *History) Follow(feed *monitor.Feed) {
	h.mu.Lock()
	h.reserving = true
	h.pack.reserve()
	h.mu.Unlock()
	for sample := range feed.C {
		if sample.Dropped > 0 {
			h.MarkLoss()
		}
		h.Add(sample.Reading)
	}
	h.MarkLoss()
}
