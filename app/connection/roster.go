package connection

import (
	"fmt"
	"maps"
	"packwright/protocol"
	"slices"
)

// Board is a board that has answered.
type Board struct {
	ID       protocol.ID
	Identity protocol.Identity
	// Unreadable says why the board's values cannot be shown, or is nil. The board may then have no identity.
	Unreadable error
}

// identified reports whether Identity was read from the board.
func (b Board) identified() bool {
	return b.Unreadable == nil || b.Identity.Serial != "" || b.Identity.Cells != 0
}

// Boards lists the boards that have answered on this line, by ID.
func (c *Conn) Boards() []Board {
	c.mu.Lock()
	defer c.mu.Unlock()
	boards := make([]Board, 0, len(c.roster))
	for _, id := range slices.Sorted(maps.Keys(c.roster)) {
		boards = append(boards, c.roster[id])
	}
	return boards
}

// IDs lists the IDs of [Conn.Boards].
func (c *Conn) IDs() []protocol.ID {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Sorted(maps.Keys(c.roster))
}

// Garbled lists the IDs at which only garbled replies have been heard, as when
// two boards share one.
func (c *Conn) Garbled() []protocol.ID {
	// Fewer could be noise on a board that has since gone quiet.
	const telling = 3
	var ids []protocol.ID
	known := c.IDs()
	for id, counters := range c.Log.Counters() {
		if counters.Garbling >= telling && !slices.Contains(known, id) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

// Gaps lists the IDs that a stack lacks below its highest. Boards that are not
// in series may have any IDs, and have no gaps.
func (c *Conn) Gaps() []protocol.ID {
	heard := slices.Concat(c.IDs(), c.Garbled())
	if !c.Family.Series || len(heard) == 0 {
		return nil
	}
	counters := c.Log.Counters()
	return slices.DeleteFunc(c.Family.Addresses.Searched(), func(id protocol.ID) bool {
		// A board that answers is no gap, even if nobody asked for it to be listed.
		answers := counters[id].AnsweredAt.After(counters[id].MissedAt) && !c.hasLeft(id)
		return id > slices.Max(heard) || slices.Contains(heard, id) || counters[id].Requests == 0 || answers
	})
}

// LoneBoardNote says why a board may be the only one that answers although it has
// neighbours, or returns "". It is for after a search of every address.
func (c *Conn) LoneBoardNote() string {
	ids := c.IDs()
	if len(ids) != 1 || c.Family.LoneBoard == "" {
		return ""
	}
	return fmt.Sprintf("One %s answers, which is right if it stands alone. %s", c.Family.Noun, c.Family.LoneBoard)
}

// Enrol notes that a board has answered.
func (c *Conn) Enrol(board Board) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.roster[board.ID] = board
}

// Forget takes a board off the list, once it is known to have left.
func (c *Conn) Forget(id protocol.ID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.roster, id)
	c.left = append(c.left, id)
}

// Disown is [Conn.Forget] for a board of the pack that was connected before. Its replies no longer count as heard.
func (c *Conn) Disown(id protocol.ID) {
	c.Forget(id)
	replies := c.replies(id)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.disowned[id] = replies
}

func (c *Conn) hasLeft(id protocol.ID) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Contains(c.left, id)
}
