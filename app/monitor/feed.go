package monitor

import (
	"packwright/protocol"
	"slices"
	"time"
)

// feedLength holds ten seconds of the fullest line.
const feedLength = 2048

// Sample is one fresh reading in a [Feed].
type Sample struct {
	Reading protocol.Reading
	// Dropped counts the readings lost just before this one because the feed was full.
	Dropped int
	// Unreadable is set when Reading is a [Placeholder]: see [Feed.IncludeUnreadable].
	Unreadable bool
	// Identity says which board gave the reading.
	Identity protocol.Identity
}

// Placeholder stands for an unreadable board among readings. It has no values, and a note that says why.
func Placeholder(id protocol.ID, problem error) protocol.Reading {
	note := protocol.Note{Text: "Unreadable: " + problem.Error() + ".", BlocksWrites: true, Impossible: true}
	return protocol.Reading{ID: id, Time: time.Now(), Notes: []protocol.Note{note}}
}

// Feed delivers every reading through a bounded queue, so that a slow reader
// never holds up polling.
type Feed struct {
	// C is closed when the feed or its monitor is.
	C <-chan Sample

	monitor        *Monitor
	queue          chan Sample
	dropped        int
	withUnreadable bool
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

// IncludeUnreadable adds a sample for each reply of an unreadable board, about
// once a second, so that what is printed or recorded leaves no board out.
func (f *Feed) IncludeUnreadable() {
	f.monitor.mu.Lock()
	defer f.monitor.mu.Unlock()
	f.withUnreadable = true
}

// offer needs the monitor's lock.
func (m *Monitor) offer(sample Sample) {
	for _, feed := range m.feeds {
		if sample.Unreadable && !feed.withUnreadable {
			continue
		}
		sample.Dropped = feed.dropped
		select {
		case feed.queue <- sample:
			feed.dropped = 0
		default:
			feed.dropped++
		}
	}
}
