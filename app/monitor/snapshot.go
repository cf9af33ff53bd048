package monitor

import (
	"errors"
	"packwright/protocol"
	"slices"
	"time"
)

// Snapshot is the pack at one moment. It is never changed.
type Snapshot struct {
	Family *protocol.Family
	Port   string
	Time   time.Time
	// Lost is set while the port is gone, and Paused while polling is.
	Lost, Paused bool
	// Boards holds every board that has answered, by ID.
	Boards []Board
	// Garbled and Gaps are IDs without a board: see the connection's methods.
	Garbled, Gaps []protocol.ID
}

// Board is one board's newest reading, and how far it can be trusted.
type Board struct {
	ID       protocol.ID
	Identity protocol.Identity
	// Reading has a zero Time until the first one comes.
	Reading protocol.Reading
	// Stale is set when the reading is old, or there is none yet.
	Stale bool
	// Problem is why the last poll failed, or nil.
	Problem error
	// Rate is readings a second, over the last few seconds.
	Rate float64
}

// HasReading reports whether the board has ever been read.
func (b Board) HasReading() bool { return !b.Reading.Time.IsZero() }

// Unreadable reports whether the board answers with values that cannot be shown.
// It is then stale and has no reading, and Problem says why.
func (b Board) Unreadable() bool { return unreadable(b.Problem) }

func unreadable(err error) bool { return errors.Is(err, protocol.ErrImplausible) }

// Faulty reports whether the board is unreadable, or its latest reading has a
// fault, an impossible value or a doubt that blocks writes.
func (b Board) Faulty(family *protocol.Family) bool {
	isFault := func(f protocol.Flag) bool { return f.Kind == protocol.FlagFault && b.Reading.Flags[f.Key] }
	isGrave := func(n protocol.Note) bool { return n.Impossible || n.BlocksWrites }
	return b.Unreadable() || slices.ContainsFunc(family.Flags, isFault) || slices.ContainsFunc(b.Reading.Notes, isGrave)
}

// Board finds a board by ID.
func (s Snapshot) Board(id protocol.ID) (Board, bool) {
	if i := slices.IndexFunc(s.Boards, func(b Board) bool { return b.ID == id }); i >= 0 {
		return s.Boards[i], true
	}
	return Board{}, false
}

// Cell is one cell of the pack.
type Cell struct {
	ID      protocol.ID
	Number  int // from 1
	Voltage protocol.Millivolts
}

// Extremes finds the lowest and highest cell among the fresh boards.
func (s Snapshot) Extremes() (lowest, highest Cell, ok bool) {
	for _, b := range s.Boards {
		low, high, has := b.Reading.Extremes()
		if b.Stale || !has {
			continue
		}
		if mv := b.Reading.Cells[low]; !ok || mv < lowest.Voltage {
			lowest = Cell{b.ID, low + 1, mv}
		}
		if mv := b.Reading.Cells[high]; !ok || mv > highest.Voltage {
			highest = Cell{b.ID, high + 1, mv}
		}
		ok = true
	}
	return lowest, highest, ok
}

// StackVoltage adds up the fresh boards of a family in series, and is 0 for any
// other. Unless whole is set, a board is missing and the stack's voltage is higher.
func (s Snapshot) StackVoltage() (sum protocol.Millivolts, whole bool) {
	value, ok := s.Family.Value(protocol.RoleVoltage)
	if !s.Family.Series || !ok {
		return 0, false
	}
	whole = len(s.Boards) > 0 && len(s.Garbled)+len(s.Gaps) == 0 && s.Boards[0].ID == s.Family.Addresses.First
	for i, b := range s.Boards {
		whole = whole && !b.Stale && b.ID == s.Boards[0].ID+protocol.ID(i)
		if !b.Stale {
			sum += protocol.Millivolts(value.Scale.Milli(b.Reading.Values[value.Key]))
		}
	}
	return sum, whole
}

// SlowestRate is the rate of the slowest fresh board.
func (s Snapshot) SlowestRate() float64 {
	slowest := 0.0
	for _, b := range s.Boards {
		if !b.Stale && b.Rate > 0 && (slowest == 0 || b.Rate < slowest) {
			slowest = b.Rate
		}
	}
	return slowest
}
