package scan

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
)

// Complete finds the rest of a connection's boards: those named, which must
// all answer, or else whichever do.
func Complete(ctx context.Context, conn *connection.Conn, ids []protocol.ID, progress Progress) error {
	if ids == nil {
		return Sweep(ctx, conn, progress)
	}
	var failures []error
	var silent []protocol.ID
	for done, id := range ids {
		if progress != nil {
			progress(done, len(ids))
		}
		if slices.Contains(conn.IDs(), id) {
			continue
		}
		err := enrol(ctx, conn, id)
		if errors.Is(err, protocol.ErrTimeout) {
			silent = append(silent, id)
		} else {
			failures = append(failures, err)
		}
	}
	if len(silent) > 0 {
		failures = append(failures, explainSilence(ctx, conn, silent, progress))
	}
	return errors.Join(failures...)
}

// enrol lists the board at an address, also if it is unreadable.
func enrol(ctx context.Context, conn *connection.Conn, id protocol.ID) error {
	_, err := conn.Hold(ctx, id)
	if errors.Is(err, protocol.ErrImplausible) {
		s := sweep{conn: conn}
		if err := s.probe(ctx, protocol.Person, 0, id); err != nil || slices.Contains(conn.IDs(), id) {
			return err
		}
	}
	return err
}

// explainSilence looks for the boards that do answer, and enrols none of them.
func explainSilence(ctx context.Context, conn *connection.Conn, silent []protocol.ID, progress Progress) error {
	s := sweep{conn: conn, progress: progress, named: []protocol.ID{}}
	others := slices.DeleteFunc(conn.Family.Addresses.Searched(), func(id protocol.ID) bool {
		return slices.Contains(silent, id)
	})
	_ = s.run(ctx, others) // what it found until then is still worth saying
	return silentBoards(conn.Family, conn.Port(), silent, s.answering())
}

// silentBoards is the error for IDs that were named and do not answer.
func silentBoards(family *protocol.Family, portName string, silent, answering []protocol.ID) error {
	boards := connection.NameBoards(family, silent)
	if len(answering) == 0 {
		return fmt.Errorf("%s: %w; check its ID, power and cable", boards, protocol.ErrTimeout)
	}
	verb := "answer"
	if len(answering) == 1 {
		verb = "answers"
	}
	return fmt.Errorf("%s: %w on %s, where %s %s; check the ID, then that %s's power and cable",
		boards, protocol.ErrTimeout, portName, connection.NameBoards(family, answering), verb, family.Noun)
}
