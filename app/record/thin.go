package record

import (
	"packwright/protocol"
	"time"
)

// DefaultEvery is how often a board is recorded unless the user says otherwise.
const DefaultEvery = time.Second

// Thinner lets through one reading of each board in each interval.
type Thinner struct {
	every time.Duration
	due   map[protocol.ID]time.Time
}

// NewThinner returns a thinner. With an interval of 0 it keeps every reading.
func NewThinner(every time.Duration) *Thinner {
	return &Thinner{every: every, due: map[protocol.ID]time.Time{}}
}

// Keep reports whether a reading is its board's first in an interval.
func (t *Thinner) Keep(r protocol.Reading) bool {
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
