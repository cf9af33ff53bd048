// Package outcome words, for the journal and the user, why a board did not get a change.
package outcome

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/protocol"
	"strings"
)

// What the error of a board that was left out starts with.
const (
	NotWritten = "not written: "
	NotSent    = "not sent: "
)

var errInterrupted = errors.New("the change was interrupted")

// Plain puts plain words in the place of a cancelled context's error. It leaves any other, and nil.
func Plain(err error) error {
	if errors.Is(err, context.Canceled) {
		return errInterrupted
	}
	return err
}

// LeftOut records a board to which nothing was sent. That is a failure, and
// not unknown: the board holds what it held. how is [NotWritten] or [NotSent].
func LeftOut(conn *connection.Conn, id protocol.ID, how string, reason error) journal.Board {
	record := journal.Board{ID: id, Result: protocol.Failed}
	for _, board := range conn.Boards() {
		// An inspection can then say that it missed a write. Nothing could put that right on a read-only board.
		if board.ID == id && board.Identity.CheckAccess() == nil {
			record = journal.NewBoard(id, board.Identity, protocol.Failed)
		}
	}
	record.Error = how + strings.TrimPrefix(reason.Error(), conn.Family.Board(id)+": ")
	return record
}

// WasLeftOut reports whether nothing was sent to a recorded board. Older journals call such a board unknown.
func WasLeftOut(record journal.Board) bool {
	return strings.HasPrefix(record.Error, NotWritten) || strings.HasPrefix(record.Error, NotSent)
}
