package scan

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
)

// Progress is told how many of a search's addresses have been tried.
type Progress func(done, total int)

// Sweep looks for boards at every address of the family, and enrols them in conn.
func Sweep(ctx context.Context, conn *connection.Conn, progress Progress) error {
	s := sweep{conn: conn, progress: progress}
	return s.run(ctx, conn.Family.Addresses.Searched())
}

type sweep struct {
	conn     *connection.Conn
	progress Progress
	// firstOnly ends the sweep at the first board.
	firstOnly bool
	// implausible explains replies that were valid but not from such a board.
	implausible []error
}

func (s *sweep) run(ctx context.Context, ids []protocol.ID) error {
	passes := 1
	if s.conn.Line.Sleeps {
		passes = 2
	}
	quickly := protocol.WithPriority(ctx, protocol.Search)
	for step := range passes * len(ids) {
		if s.progress != nil {
			s.progress(step/passes, len(ids))
		}
		if err := s.try(quickly, ctx, ids[step%len(ids)]); err != nil {
			return err
		}
	}
	// One lost reply must not hide a board, so ask again wherever one is likely.
	insisted := map[protocol.ID]bool{}
	for {
		i := slices.IndexFunc(ids, func(id protocol.ID) bool { return !insisted[id] && s.likely(id) })
		if i < 0 {
			return nil
		}
		insisted[ids[i]] = true
		if err := s.try(ctx, ctx, ids[i]); err != nil {
			return err
		}
	}
}

// likely reports whether something was heard from an address, or a neighbour suggests a board there.
func (s *sweep) likely(id protocol.ID) bool {
	if link := s.conn.Log.Counters()[id]; link.Late+link.Checksums+link.Replies > 0 {
		return true
	}
	found := s.conn.IDs()
	if s.conn.Family.Series {
		return len(found) > 0 && id <= slices.Max(found)+1
	}
	return slices.Contains(found, id-1) && s.conn.Line.Timeout < slowBoard
}

// try probes an address and enrols the board there. Its error ends the sweep.
func (s *sweep) try(probing, ctx context.Context, id protocol.ID) error {
	if found := s.conn.IDs(); slices.Contains(found, id) || s.firstOnly && len(found) > 0 {
		return nil
	}
	err := s.conn.Do(ctx, func(driver protocol.Driver) error { return driver.Probe(probing, id) })
	if err == nil {
		_, err = s.conn.Hold(ctx, id)
	}
	switch {
	case errors.Is(err, protocol.ErrImplausible):
		s.noteImplausible(s.conn.Blame(id, err))
	case errors.Is(err, protocol.ErrPortLost) || ctx.Err() != nil:
		return err
	}
	return nil
}

func (s *sweep) noteImplausible(err error) {
	if !slices.ContainsFunc(s.implausible, func(known error) bool { return known.Error() == err.Error() }) {
		s.implausible = append(s.implausible, err)
	}
}
