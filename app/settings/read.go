// Package settings reads, compares, saves and changes what boards hold.
//
// There is one way to write, for every family and from every front end:
// [Prepare] reads the boards afresh and checks the result, and [Plan.Apply]
// backs up, writes what differs, reads back and keeps the journal.
package settings

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/tally"
	"packwright/protocol"
)

// Progress is told how many of a job's steps are done. It may be nil.
type Progress func(done, total int)

// Tell calls p, unless it is nil.
func (p Progress) Tell(done, total int) {
	if p != nil {
		p(done, total)
	}
}

// Board is what one board held when it was read.
type Board struct {
	ID       protocol.ID
	Identity protocol.Identity
	Values   protocol.Values
	Limits   protocol.Limits
}

// Limit gives what the board accepts for a setting or, until that is known, the family's range.
func (b Board) Limit(s protocol.Setting) protocol.Limit {
	if limit, known := b.Limits[s.Key]; known {
		return limit
	}
	return s.Limit()
}

// Supported says why a family has no settings, or returns nil.
func Supported(family *protocol.Family) error {
	if len(family.Settings) == 0 {
		return fmt.Errorf("%s boards have no settings that can be read or changed", family.Title)
	}
	return nil
}

// Read reads the boards with the given IDs. It returns those it could read,
// and an error that names each of the others.
func Read(ctx context.Context, conn *connection.Conn, ids []protocol.ID, progress Progress) ([]Board, error) {
	if err := Supported(conn.Family); err != nil {
		return nil, err
	}
	var boards []Board
	var failures []error
	for i, id := range ids {
		progress.Tell(i, len(ids))
		_, board, err := hold(ctx, conn, id, conn.Hold)
		if err == nil {
			boards = append(boards, board)
			continue
		}
		failures = append(failures, err)
		if ctx.Err() != nil || errors.Is(err, protocol.ErrPortLost) {
			break
		}
	}
	return boards, errors.Join(failures...)
}

type holder func(context.Context, protocol.ID) (*connection.Handle, error)

func hold(ctx context.Context, conn *connection.Conn, id protocol.ID, take holder) (*connection.Handle, Board, error) {
	handle, err := take(ctx, id)
	if err != nil {
		return nil, Board{}, err
	}
	if err := handle.Identity.CheckAccess(); err != nil {
		return nil, Board{}, conn.BoardError(id, err)
	}
	board := Board{ID: id, Identity: handle.Identity}
	err = configure(ctx, handle, func(c protocol.Configurer) (err error) {
		board.Values, err = c.ReadSettings(ctx, id)
		if err == nil {
			board.Limits, err = c.Limits(ctx, id)
		}
		return err
	})
	if err != nil {
		return nil, Board{}, conn.BoardError(id, err)
	}
	return handle, board, nil
}

func configure(ctx context.Context, handle *connection.Handle, step func(protocol.Configurer) error) error {
	return handle.Do(ctx, func(driver protocol.Driver) error {
		configurer, ok := driver.(protocol.Configurer)
		if !ok {
			return errors.ErrUnsupported
		}
		return step(configurer)
	})
}

// Usual gives each setting's most common value. A tie goes to the lowest ID.
func Usual(boards []Board) protocol.Values {
	held := map[protocol.Key][]protocol.Raw{}
	for _, board := range boards {
		for key, value := range board.Values {
			held[key] = append(held[key], value)
		}
	}
	usual := protocol.Values{}
	for key, values := range held {
		usual[key] = tally.Commonest(values)
	}
	return usual
}
