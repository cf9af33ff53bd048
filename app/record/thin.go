package record

import (
	"packwright/protocol"
	"time"
)

// DefaultEvery is how often a board is recorded unless the user says otherwise.
const DefaultEvery = time.Second

// thinner lets through one reading of each board in each interval.
type thinner struct {
	every time.Duration
	due   map[protocol.ID]time.Time
}

// newThinner returns a thinner. With an interval of 0 it keeps every reading.
func newThinner(every time.Duration) *thinner {
	return &thinner{every: every, due: map[protocol.ID]time.Time{}}
}

// keep reports whether a reading is its board's first in an interval.
func (t *thinner) keep(r protocol.Reading) bool {
	if t.every <= 0 {
		return true
	}
	due := t.due[r.ID]
	if r.Time.Before(due) {
		return false
	}
	// Counting from when it was due keeps the beat; a silence starts a new one.
	if r.Time.Sub(due) >= t.every {
		due = r.Time
	}
	t.due[r.ID] = due.Add(t.every)
	return true
}
