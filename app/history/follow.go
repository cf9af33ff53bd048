package history

import "packwright/app/monitor"

// Follow adds a feed's readings and marks its losses, until the feed closes.
func (h *History) Follow(feed *monitor.Feed) {
	for sample := range feed.C {
		if sample.Dropped > 0 {
			h.MarkLoss()
		}
		h.Add(sample.Reading)
	}
	h.MarkLoss()
}
