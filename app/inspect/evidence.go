package inspect

import (
	"packwright/app/settings"
	"packwright/protocol"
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
	// Only holds the IDs that the inspection was limited to, or is nil.
	Only []protocol.ID
	// CutShort is set when the user stopped the inspection before its end.
	CutShort bool
	// Recording is the path of the file that was judged in place of a pack, or "".
	Recording string
	// LoadTest is set when a load was to be switched, so that a board with no step cannot pass.
	LoadTest bool
}

// UsualSettings gives each setting's most common value.
func (e Evidence) UsualSettings() protocol.Values {
	var boards []settings.Board
	for _, b := range e.Boards {
		if b.Settings != nil {
			boards = append(boards, settings.Board{ID: b.ID, Values: b.Settings})
		}
	}
	return settings.Usual(boards)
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

	values map[protocol.Key]*course
	// unprotected is a state seen in which the board watches no protection, or "".
	unprotected string
	// impossible says what was wrong with the newest reading that cannot be true, or is "".
	impossible string
	flow       flow
	jumps      jumpFinder
	steps      stepFinder
	swings     swingFinder
}

// Cell is how one cell behaved.
type Cell struct {
	Lowest, Highest protocol.Millivolts
	// Jump is its largest step between readings that the board's other cells did
	// not share, and that neither balancing nor a change of load explains.
	Jump protocol.Millivolts
}

// Link counts a board's requests while it was watched.
type Link struct{ Requests, Timeouts, Garbled int }

// Failures counts the requests that got no usable reply.
func (l Link) Failures() int { return l.Timeouts + l.Garbled }

// AtRest reports whether the board showed neither a current that matters nor a change of load.
func (b Board) AtRest() bool {
	return b.Load < loadedFrom && b.steps.newest() == nil && b.steps.interrupted() == nil && b.swings.total.count == 0
}
