package desktop

import (
	"context"
	"maps"
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
	"time"
)

// How often settings are read again while they are on screen: another program may change them.
const (
	activeBoardEvery = 5 * time.Second
	otherBoardsEvery = 30 * time.Second
)

// heldSettings is what the boards were last seen to hold.
type heldSettings struct {
	w      *Window
	boards map[protocol.ID]heldBoard
	// stop is set while a read is under way.
	stop context.CancelFunc
	// version counts changes, for pages that are costly to rebuild.
	version int
}

type heldBoard struct {
	settings.Board
	readAt, triedAt time.Time
	err             error
}

// forget drops everything, including a read that may have begun before a write.
func (h *heldSettings) forget() {
	if h.stop != nil {
		h.stop()
	}
	h.boards, h.stop = nil, nil
	h.version++
}

// get returns a board's settings, unless another board has since taken its ID.
func (h *heldSettings) get(id protocol.ID) (settings.Board, bool) {
	held := h.boards[id]
	now, present := h.w.view.Board(id)
	return held.Board, held.Values != nil && present && now.Identity.Same(held.Identity)
}

func (h *heldSettings) all() []settings.Board {
	var boards []settings.Board
	for _, id := range slices.Sorted(maps.Keys(h.boards)) {
		if board, ok := h.get(id); ok {
			boards = append(boards, board)
		}
	}
	return boards
}

// keepFresh reads, in the background, the boards that are due, the active one first.
func (h *heldSettings) keepFresh(all bool) {
	w, v := h.w, h.w.view
	if h.stop != nil || w.job != nil || len(v.Family.Settings) == 0 {
		return
	}
	var due []protocol.ID
	for _, board := range v.Boards {
		isActive := board.ID == v.active.ID
		if !board.Stale && (all || time.Since(h.boards[board.ID].triedAt) > either(isActive, activeBoardEvery, otherBoardsEvery)) {
			due = slices.Insert(due, either(isActive, 0, len(due)), board.ID)
		}
	}
	if due == nil {
		return
	}
	ctx, stop := context.WithCancel(w.life)
	h.stop = stop
	w.workers.Go(func() {
		for i, id := range due {
			boards, err := settings.Read(ctx, v.Live.Conn, []protocol.ID{id}, nil)
			w.dispatch(func() {
				if ctx.Err() != nil {
					return
				}
				if h.note(id, boards, err); i == len(due)-1 {
					stop()
					h.stop = nil
				}
			})
		}
	})
}

func (h *heldSettings) note(id protocol.ID, boards []settings.Board, err error) {
	if h.boards == nil {
		h.boards = map[protocol.ID]heldBoard{}
	}
	held := h.boards[id]
	if held.triedAt, held.err = time.Now(), err; err == nil {
		if !maps.Equal(held.Values, boards[0].Values) {
			h.version++
		}
		held.Board, held.readAt = boards[0], held.triedAt
	}
	h.boards[id] = held
}
