// Package events keeps the timed list of what happened to a pack.
package events

import (
	"packwright/protocol"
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
	// OnBoard is set if the source is the board at ID. Cell is then the one concerned, from 1, or 0 for none.
	OnBoard bool
	ID      protocol.ID
	Cell    int
}

// Log is a bounded list of events. Its zero value is empty, and a nil Log drops everything.
type Log struct {
	mu     sync.Mutex
	events []Event
	total  int
}

// Add notes that something has just happened.
func (l *Log) Add(kind Kind, source, text string) {
	l.add(Event{Kind: kind, Source: source, Text: text})
}

// AddBoard is Add for something that has happened to a board, and to one of its cells unless that is 0.
func (l *Log) AddBoard(kind Kind, family *protocol.Family, id protocol.ID, cell int, text string) {
	l.add(Event{Kind: kind, Source: family.Board(id), Text: text, OnBoard: true, ID: id, Cell: cell})
}

func (l *Log) add(event Event) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.events) == kept {
		l.events = l.events[1:]
	}
	event.Time = time.Now()
	l.events = append(l.events, event)
	l.total++
}

// Since returns the events after the first n ever added, oldest first, and the n to ask with next.
func (l *Log) Since(n int) (events []Event, next int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.events[max(0, len(l.events)-(l.total-n)):]), l.total
}
