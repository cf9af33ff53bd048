package monitor

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/protocol"
	"time"
)

// ReadAll takes one reading of each board that conn knows of, without a monitor.
// A board that fails is stale in the result, and named in the error.
func ReadAll(ctx context.Context, conn *connection.Conn, progress func(done, total int)) (Snapshot, error) {
	s := Snapshot{Family: conn.Family, Port: conn.Port(), Garbled: conn.Garbled(), Gaps: conn.Gaps()}
	for _, known := range conn.Boards() {
		s.Boards = append(s.Boards, Board{ID: known.ID, Identity: known.Identity, Stale: true})
	}
	var failures []error
	for i := range s.Boards {
		progress(i, len(s.Boards))
		board := &s.Boards[i]
		board.Reading, board.Problem = readPatiently(ctx, conn, board.ID)
		board.Stale = board.Problem != nil
		if board.Stale {
			failures = append(failures, conn.BoardError(board.ID, board.Problem))
		}
		if errors.Is(board.Problem, protocol.ErrPortLost) || ctx.Err() != nil {
			break
		}
	}
	s.Time = time.Now()
	return s, errors.Join(failures...)
}

// ReadOnce takes one reading of a board ahead of any polling, without a monitor.
func ReadOnce(ctx context.Context, conn *connection.Conn, id protocol.ID) (protocol.Reading, error) {
	reading, err := readPatiently(ctx, conn, id)
	if err != nil {
		return protocol.Reading{}, conn.BoardError(id, err)
	}
	return reading, nil
}

func readPatiently(ctx context.Context, conn *connection.Conn, id protocol.ID) (protocol.Reading, error) {
	var reading protocol.Reading
	err := conn.Persist(ctx, id, func(driver protocol.Driver) (err error) {
		reading, err = driver.Read(ctx, id)
		return err
	})
	return reading, err
}
