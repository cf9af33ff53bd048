package history

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"slices"
)

// mostRemoved bounds how many replaced boards keep their past, in case they are put back.
const mostRemoved = 2

// Follow adds a feed's readings and marks its losses, until the feed closes.
// Each new board takes all of its memory at once, so that a day's watch needs no
// more than its first minute. A past belongs to its board, not to the board's ID.
func (h *History) Follow(feed *monitor.Feed) {
	h.mu.Lock()
	h.reserving = true
	h.pack.reserve()
	h.mu.Unlock()
	for sample := range feed.C {
		if sample.Dropped > 0 {
			h.MarkLoss()
		}
		h.seat(sample.Reading, sample.Identity)
		h.Add(sample.Reading)
	}
	h.MarkLoss()
}

// seat gives a reading's ID the past of the board that is there, which for a new board is none.
func (h *History) seat(r protocol.Reading, identity protocol.Identity) {
	h.mu.Lock()
	defer h.mu.Unlock()
	previous, taken := h.identities[r.ID]
	if taken && previous.Same(identity) {
		return
	}
	h.identities[r.ID] = identity
	replaced := h.boards[r.ID]
	if replaced != nil {
		h.closeRound()
		delete(h.boards, r.ID)
	}
	if past := h.takePast(identity.Serial, r); past != nil {
		past.broken = true
		h.boards[r.ID] = past
	}
	if replaced != nil && previous.Serial != "" {
		h.removed = append(h.removed, removedBoard{r.ID, previous.Serial, replaced})
		h.removed = slices.Delete(h.removed, 0, max(len(h.removed)-mostRemoved, 0))
	}
}

type removedBoard struct {
	id     protocol.ID
	serial string
	past   *board
}

// takePast finds a board that was replaced, or that has fallen silent at another ID and so was renumbered.
// Only the modules of a stack are followed to another ID: the packs of a bank often have the same serial number.
func (h *History) takePast(serial string, r protocol.Reading) *board {
	if serial == "" {
		return nil
	}
	for i, removed := range h.removed {
		if removed.serial == serial && (removed.id == r.ID || h.family.Series) {
			h.removed = slices.Delete(h.removed, i, i+1)
			return removed.past
		}
	}
	for id, b := range h.boards {
		// Silence counts only once the board's pace is known.
		silent := b.added > len(b.intervals) && distance(r.Time.UnixMilli(), b.previous) > b.patience
		if h.family.Series && h.identities[id].Serial == serial && silent {
			h.closeRound()
			delete(h.boards, id)
			delete(h.identities, id)
			return b
		}
	}
	return nil
}
