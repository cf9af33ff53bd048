package monitor

import (
	"packwright/protocol"
	"slices"
)

// feedLength holds ten seconds of the fullest line.
const feedLength = 2048

// Sample is one fresh reading in a [Feed].
type Sample struct {
	Reading protocol.Reading
	// Dropped counts the readings lost just before this one because the feed was full.
	Dropped int
}

// Feed delivers every reading through a bounded queue, so that a slow reader
// never holds up polling.
type Feed struct {
	// C is closed when the feed or its monitor is.
	C <-chan Sample

	monitor *Monitor
	queue   chan Sample
	dropped int
}

// Subscribe starts a feed.
func (m *Monitor) Subscribe() *Feed {
	queue := make(chan Sample, feedLength)
	feed := &Feed{C: queue, monitor: m, queue: queue}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.stopped {
		close(queue)
	} else {
		m.feeds = append(m.feeds, feed)
	}
	return feed
}

// Close ends the feed. What is queued can still be read.
func (f *Feed) Close() {
	m := f.monitor
	m.mu.Lock()
	defer m.mu.Unlock()
	if i := slices.Index(m.feeds, f); i >= 0 {
		m.feeds = slices.Delete(m.feeds, i, i+1)
		close(f.queue)
	}
}

func (f *Feed) offer(reading protocol.Reading) {
	select {
	case f.queue <- Sample{reading, f.dropped}:
		f.dropped = 0
	default:
		f.dropped++
	}
}
