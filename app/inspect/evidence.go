package inspect

import (
	"packwright/app/tally"
	"packwright/protocol"
	"slices"
	"time"
)

// Evidence is what was seen of a pack.
type Evidence struct {
	Family  *protocol.Family
	Port    string
	Started time.Time
	Watched time.Duration
	Boards  []Board
	// Gaps are the IDs that a stack lacks, and Garbled those that gave only garbled replies.
	Gaps, Garbled []protocol.ID
	// Only holds the IDs that the user limited the inspection to, or is nil.
	Only []protocol.ID
	// CutShort is set when the user stopped the inspection before its end.
	CutShort bool
	// Recording is the path of the file that was judged in place of a pack, or "".
	Recording string
}

// Board is what was seen of one board. Its size does not grow with the time watched.
type Board struct {
	ID       protocol.ID
	Identity protocol.Identity
	// Readings counts them, and Last is the newest.
	Readings int
	Last     protocol.Reading
	// Cells has an entry for each of Last's cells.
	Cells []Cell
	// Alarms holds every flag that was set in any reading.
	Alarms map[protocol.Key]bool
	// Load is the largest current in either direction, in mA.
	Load int64
	// Settings is nil if the family has none, or they could not be read.
	Settings protocol.Values
	Link     Link
	// Problem is set if the board was not answering at the end.
	Problem error
}

// Cell is how one cell behaved.
type Cell struct {
	Lowest, Highest protocol.Millivolts
	// Jump is its largest step between readings that the board's other cells did not share.
	Jump protocol.Millivolts
}

// Link counts a board's requests while it was watched.
type Link struct{ Requests, Timeouts, Garbled int }

// Failures counts the requests that got no usable reply.
func (l Link) Failures() int { return l.Timeouts + l.Garbled }

// Observe adds a reading to what is known of the board.
func (b *Board) Observe(family *protocol.Family, r protocol.Reading) {
	if len(r.Cells) == len(b.Cells) {
		b.observeSteps(r)
	} else {
		b.Cells = make([]Cell, len(r.Cells))
		for i, mv := range r.Cells {
			b.Cells[i] = Cell{Lowest: mv, Highest: mv}
		}
	}
	if b.Alarms == nil {
		b.Alarms = map[protocol.Key]bool{}
	}
	for _, flag := range family.Alarms(r) {
		b.Alarms[flag.Key] = true
	}
	if current, ok := family.Value(protocol.RoleCurrent); ok {
		b.Load = max(b.Load, abs(current.Scale.Milli(r.Values[current.Key])))
	}
	b.Last = r
	b.Readings++
}

func (b *Board) observeSteps(r protocol.Reading) {
	steps := slices.Clone(r.Cells)
	for i := range steps {
		steps[i] -= b.Last.Cells[i]
	}
	shared := tally.Median(steps) // a change of load moves every cell
	// Balancing current drops a voltage in the sense wires, which neighbours share.
	switched := r.Balancing ^ b.Last.Balancing
	switched |= switched<<1 | switched>>1
	for i, mv := range r.Cells {
		cell := &b.Cells[i]
		cell.Lowest, cell.Highest = min(cell.Lowest, mv), max(cell.Highest, mv)
		if !switched.Has(i) {
			cell.Jump = max(cell.Jump, abs(steps[i]-shared))
		}
	}
}
