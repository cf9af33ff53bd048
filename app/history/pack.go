package history

// The channels of the whole pack.
const (
	packLowest = iota
	packHighest
	packSpread
	packColdest
	packHottest
	packChannels
)

// extremes sums up one reading, in mV and 0.1 °C.
type extremes struct{ cells, temperatures span }

// pack gets one row for each round of the boards. A row for each reading
// would, after every pause, pass off the first board as the whole pack.
type pack struct {
	track
	read int // boards in this round
	// known is how many boards there were when the last round closed.
	known   int
	roundAt int64
}

func (h *History) joinRound(b *board, at int64) {
	b.inRound = true
	h.pack.read++
	h.pack.roundAt = at
	if h.pack.read == len(h.boards) && h.pack.read == h.pack.known {
		h.closeRound()
	}
}

func (h *History) closeRound() {
	if h.pack.read == 0 {
		return
	}
	cells, temperatures := emptySpan(), emptySpan()
	for _, b := range h.boards {
		// A board that missed one poll still belongs to the pack.
		if b.inRound || b.continuesTo(h.pack.roundAt) {
			cells.merge(b.newest.cells)
			temperatures.merge(b.newest.temperatures)
		}
		b.inRound = false
	}
	row := [packChannels]int32{absent, absent, absent, absent, absent}
	if cells.filled() {
		row[packLowest], row[packHighest], row[packSpread] = cells.low, cells.high, cells.high-cells.low
	}
	if temperatures.filled() {
		row[packColdest], row[packHottest] = temperatures.low, temperatures.high
	}
	h.pack.add(h.pack.roundAt, row[:])
	h.pack.read, h.pack.known = 0, len(h.boards)
}
