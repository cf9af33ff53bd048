// Package events keeps the timed list of what happened to a pack.
package events

import (
	"slices"
	"sync"
	"time"
)

// kept bounds the list; the oldest events go first.
const kept = 5000

// Kind sorts events. Its values appear in exported files.
type Kind string

// The kinds of event.
const (
	Raised   Kind = "raised"
	Cleared  Kind = "cleared"
	State    Kind = "state"
	Lost     Kind = "lost"
	Regained Kind = "regained"
	Found    Kind = "found"
	Write    Kind = "write"
)

// Event is one thing that happened.
type Event struct {
	Time time.Time
	Kind Kind
	// Source is a board ("module 3") or a port.
	Source string
	Text   string
}

// Log is a bounded list of events. Its zero value is empty, and a nil Log drops everything.
type Log struct {
	mu     sync.Mutex
	events []Event
	total  int
}

// Add notes that something has just happened.
func (l *Log) Add(kind Kind, source, text string) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.events) == kept {
		l.events = l.events[1:]
	}
	l.events = append(l.events, Event{time.Now(), kind, source, text})
	l.total++
}

// Since returns the events after the first n ever added, oldest first, and the n to ask with next.
func (l *Log) Since(n int) (events []Event, next int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.events[max(0, len(l.events)-(l.total-n)):]), l.total
}
