// Package history keeps a pack's past within a fixed amount of memory, and
// answers the queries of a plot.
package history

import (
	"maps"
	"math"
	"packwright/protocol"
	"slices"
	"sync"
	"time"
)

// mostChannels bounds memory at about 80 MB. A pack of 320 cells uses half.
const mostChannels = 960

// History is safe for one writer and any number of readers.
type History struct {
	family       *protocol.Family
	temperatures []protocol.Value
	current      []protocol.Value // none or one

	mu          sync.RWMutex
	boards      map[protocol.ID]*board
	pack        pack
	first, last int64 // Unix ms
	heldSince   time.Time
	row         []int32 // scratch
	reserving   bool
	// identities says which board each ID's past belongs to, as far as Follow has been told.
	identities map[protocol.ID]protocol.Identity
	removed    []removedBoard
}

// board is one board's past. Its channels are the cells, the spread, the
// temperatures and the current, in that order.
type board struct {
	track
	held   []Held
	newest extremes
	// inRound is set once the board has been read in the pack's present round.
	inRound bool
}

// Held is a cell's lowest and highest voltage since the last reset.
type Held struct{ Lowest, Highest protocol.Millivolts }

// New returns an empty history.
func New(family *protocol.Family) *History {
	h := &History{family: family, boards: map[protocol.ID]*board{}, first: math.MaxInt64, last: math.MinInt64}
	h.identities = map[protocol.ID]protocol.Identity{}
	for _, value := range family.Values {
		if value.Role.IsTemperature() {
			h.temperatures = append(h.temperatures, value)
		}
	}
	if current, ok := family.Value(protocol.RoleCurrent); ok {
		h.current = []protocol.Value{current}
	}
	h.row = make([]int32, family.MaxCells+1+len(h.temperatures)+len(h.current))
	h.pack.track = newTrack(packChannels)
	return h
}

// Family is the family that the history was made for.
func (h *History) Family() *protocol.Family { return h.family }

// Add takes in a reading, and keeps no reference to it. It reports false for a
// board beyond the memory bound.
func (h *History) Add(r protocol.Reading) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	b := h.boards[r.ID]
	if b == nil {
		if (len(h.boards)+1)*(len(h.row)+trackOverhead) > mostChannels {
			return false
		}
		b = &board{track: newTrack(len(h.row))}
		h.boards[r.ID] = b
		if h.reserving {
			b.reserve()
		}
	}
	if b.inRound {
		h.closeRound()
	}
	at := r.Time.UnixMilli()
	h.first, h.last = min(h.first, at), max(h.last, at)
	if h.heldSince.IsZero() {
		h.heldSince = r.Time
	}
	r.Cells = r.Cells[:min(len(r.Cells), h.family.MaxCells)]
	b.hold(r.Cells)
	b.newest = h.fillRow(r)
	b.add(at, h.row)
	h.joinRound(b, at)
	return true
}

func (h *History) fillRow(r protocol.Reading) extremes {
	for i := range h.row {
		h.row[i] = absent
	}
	e := extremes{cells: emptySpan(), temperatures: emptySpan()}
	for i, mv := range r.Cells {
		h.row[i] = int32(mv)
		e.cells.add(int32(mv))
	}
	rest := h.row[h.family.MaxCells:]
	if e.cells.filled() {
		rest[0] = e.cells.high - e.cells.low
	}
	for i, value := range h.temperatures {
		if raw, ok := r.Values[value.Key]; ok {
			rest[1+i] = narrow(int64(raw))
			e.temperatures.add(narrow(value.Scale.Milli(raw) / 100))
		}
	}
	for _, value := range h.current {
		if raw, ok := r.Values[value.Key]; ok {
			rest[len(rest)-1] = narrow(int64(raw))
		}
	}
	return e
}

func narrow(n int64) int32 { return int32(min(max(n, absent+1), math.MaxInt32)) }

func (b *board) hold(cells []protocol.Millivolts) {
	b.held = b.held[:min(len(b.held), len(cells))]
	for i, mv := range cells {
		if i == len(b.held) {
			b.held = append(b.held, Held{mv, mv})
		}
		b.held[i] = Held{min(b.held[i].Lowest, mv), max(b.held[i].Highest, mv)}
	}
}

// MarkLoss says that readings are missing here, so that no line is drawn across.
// A board that merely falls silent needs no mark.
func (h *History) MarkLoss() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.closeRound()
	h.pack.broken = true
	for _, b := range h.boards {
		b.broken = true
	}
}

// Held returns the extremes of each of a board's cells.
func (h *History) Held(id protocol.ID) []Held {
	h.mu.RLock()
	defer h.mu.RUnlock()
	if b := h.boards[id]; b != nil {
		return slices.Clone(b.held)
	}
	return nil
}

// HeldSince is the time of the first reading after the last reset, or zero.
func (h *History) HeldSince() time.Time {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.heldSince
}

// ResetHeld forgets the cells' extremes. Trends are kept.
func (h *History) ResetHeld() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.heldSince = time.Time{}
	for _, b := range h.boards {
		b.held = nil
	}
}

// IDs lists the boards that have a past.
func (h *History) IDs() []protocol.ID {
	h.mu.RLock()
	defer h.mu.RUnlock()
	return slices.Sorted(maps.Keys(h.boards))
}

// Span gives the times of the first and last reading.
func (h *History) Span() (first, last time.Time, ok bool) {
	h.mu.RLock()
	defer h.mu.RUnlock()
	if len(h.boards) == 0 {
		return time.Time{}, time.Time{}, false
	}
	return time.UnixMilli(h.first), time.UnixMilli(h.last), true
}
