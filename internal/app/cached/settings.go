// Package cached keeps a copy of the settings that a connected pack's boards hold, and reads them again as it ages.
package cached

import (
	"context"
	"maps"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
	"sync"
	"time"
)

// How often settings are read again for [Fresh]: another program may change them.
const (
	activeBoardEvery = 5 * time.Second
	otherBoardsEvery = 30 * time.Second
)

// Need says how old a copy may be.
type Need int

const (
	// Known reads each board once, which costs the polling least.
	Known Need = iota
	// Fresh reads the active board every few seconds, and the others less often.
	Fresh
	// Now reads every board, however lately it was read.
	Now
)

// Board is the last attempt to read one board's settings.
type Board struct {
	// Board has no values until a read has succeeded, at ReadAt.
	settings.Board
	ReadAt time.Time
	// Err is why the last attempt failed, or nil.
	Err     error
	triedAt time.Time
}

// Snapshot is the copy at one moment. It is never changed.
type Snapshot struct {
	// Version changes whenever a value does.
	Version int
	// Read of ToRead boards are done, once the reading of boards that are not yet known has taken a second.
	Read, ToRead int
	boards       map[protocol.ID]Board
}

// Of gives a board's settings, and whether they are known.
func (s Snapshot) Of(id protocol.ID) (Board, bool) {
	board := s.boards[id]
	board.ID = id
	return board, board.Values != nil
}

// All lists the boards whose settings are known, by ID.
func (s Snapshot) All() []settings.Board {
	var boards []settings.Board
	for _, id := range slices.Sorted(maps.Keys(s.boards)) {
		if board, known := s.Of(id); known {
			boards = append(boards, board.Board)
		}
	}
	return boards
}

// Settings is the copy. It is safe for use from any goroutine, and none of its methods waits for the wire.
type Settings struct {
	reading sync.WaitGroup

	mu      sync.Mutex
	boards  map[protocol.ID]Board
	version int
	round   *round // set while a read is under way
}

// round is one read of the boards that are due.
type round struct {
	stop        context.CancelFunc
	began       time.Time
	done, total int
	// first is set if one of its boards is not yet known.
	first bool
}

// Snapshot gives the settings of the pack's boards. What was read from a board that has since been replaced is dropped.
func (s *Settings) Snapshot(pack monitor.Snapshot) Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	for id, held := range s.boards {
		board, present := pack.Board(id)
		if !present || held.Values != nil && !board.Identity.Same(held.Identity) {
			delete(s.boards, id)
			s.version++
		}
	}
	snapshot := Snapshot{Version: s.version, boards: maps.Clone(s.boards)}
	if r := s.round; r != nil && r.first && time.Since(r.began) > time.Second {
		snapshot.Read, snapshot.ToRead = r.done, r.total
	}
	return snapshot
}

// Forget drops everything, including a read that may have begun before a write.
func (s *Settings) Forget() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.round != nil {
		s.round.stop()
	}
	s.boards, s.round = nil, nil
	s.version++
}

// Close stops any read, and waits until it has ended.
func (s *Settings) Close() {
	s.Forget()
	s.reading.Wait()
}

// Read reads in the background the boards that are due, the active one first.
// It does nothing while a read is under way.
func (s *Settings) Read(conn *connection.Conn, pack monitor.Snapshot, active protocol.ID, need Need) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.round != nil || settings.Supported(conn.Family) != nil {
		return
	}
	var due []protocol.ID
	for _, board := range pack.Boards {
		if board.Stale || board.Identity.ReadOnly != "" || !s.boards[board.ID].due(need, board.ID == active) {
			continue
		}
		if board.ID == active {
			due = slices.Insert(due, 0, board.ID)
		} else {
			due = append(due, board.ID)
		}
	}
	if len(due) == 0 {
		return
	}
	ctx, stop := context.WithCancel(context.Background())
	untried := func(id protocol.ID) bool { return s.boards[id].triedAt.IsZero() }
	s.round = &round{stop: stop, began: time.Now(), total: len(due), first: slices.ContainsFunc(due, untried)}
	s.reading.Go(func() {
		defer stop()
		for _, id := range due {
			boards, err := settings.Read(ctx, conn, []protocol.ID{id}, nil)
			if !s.keep(ctx, id, boards, err) {
				return
			}
		}
	})
}

func (b Board) due(need Need, active bool) bool {
	age := time.Since(b.triedAt)
	switch {
	case need == Now:
		return true
	case need == Known:
		return b.Values == nil && age > otherBoardsEvery
	case active:
		return age > activeBoardEvery
	default:
		return age > otherBoardsEvery
	}
}

// keep stores the outcome of a read, and reports false if that read has been abandoned.
func (s *Settings) keep(ctx context.Context, id protocol.ID, read []settings.Board, err error) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() != nil {
		return false
	}
	held := s.boards[id]
	held.triedAt, held.Err = time.Now(), err
	if err == nil {
		if !maps.Equal(held.Values, read[0].Values) {
			s.version++
		}
		held.Board, held.ReadAt = read[0], held.triedAt
	}
	if s.boards == nil {
		s.boards = map[protocol.ID]Board{}
	}
	s.boards[id] = held
	s.round.done++
	if s.round.done == s.round.total {
		s.round = nil
	}
	return true
}
