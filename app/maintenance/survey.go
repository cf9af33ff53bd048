package maintenance

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
)

// surveyPasses is generous: the first may only wake a board, and a board that
// is overlooked can be renumbered by mistake.
const surveyPasses = 4

// Survey is who answers on a line, asked afresh and patiently.
type Survey struct {
	Boards []connection.Board
	// Garbled lists the IDs that gave only garbled replies, as two boards with one ID do.
	Garbled []protocol.ID
	// Noisy is set if anything was heard that was no whole reply.
	Noisy bool
}

// CheckNetwork surveys a line, and brings the connection's list of boards up to date.
func CheckNetwork(ctx context.Context, conn *connection.Conn, progress settings.Progress) (Survey, error) {
	var survey Survey
	err := conn.Do(ctx, func(driver protocol.Driver) (err error) {
		survey, err = surveyLine(ctx, conn, driver, conn.Family.Addresses.Searched(), progress)
		return err
	})
	if err != nil {
		return Survey{}, err
	}
	for _, id := range conn.IDs() {
		if !survey.has(id) {
			conn.Forget(id)
		}
	}
	for _, board := range survey.Boards {
		conn.Enrol(board)
	}
	return survey, nil
}

func surveyLine(
	ctx context.Context, conn *connection.Conn, driver protocol.Driver, ids []protocol.ID, progress settings.Progress,
) (Survey, error) {
	var s Survey
	noise, once := disturbances(conn), protocol.WithPriority(ctx, protocol.Poll)
	for step := range surveyPasses * len(ids) {
		progress.Tell(step, surveyPasses*len(ids))
		id := ids[step%len(ids)]
		if s.has(id) {
			continue
		}
		var identity protocol.Identity
		err := driver.Probe(once, id)
		if !errors.Is(err, protocol.ErrTimeout) {
			identity, err = driver.Identify(ctx, id)
			s.Noisy = s.Noisy || err != nil
		}
		switch {
		case err == nil:
			s.Boards = append(s.Boards, connection.Board{ID: id, Identity: identity})
		case errors.Is(err, protocol.ErrChecksum):
			s.Garbled = append(s.Garbled, id)
		case errors.Is(err, protocol.ErrPortLost) || ctx.Err() != nil:
			return Survey{}, err
		}
	}
	slices.SortFunc(s.Boards, func(a, b connection.Board) int { return int(a.ID) - int(b.ID) })
	s.Garbled = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(s.Garbled))), s.has)
	s.Noisy = s.Noisy || disturbances(conn) > noise
	return s, nil
}

// disturbances counts all that has been heard on a line but was no timely reply.
func disturbances(conn *connection.Conn) int {
	total := conn.Log.Activity().Noise
	for _, counters := range conn.Log.Counters() {
		total += counters.Late + counters.Checksums
	}
	return total
}

// IDs lists the IDs that answered clearly.
func (s Survey) IDs() []protocol.ID {
	ids := make([]protocol.ID, len(s.Boards))
	for i, board := range s.Boards {
		ids[i] = board.ID
	}
	return ids
}

func (s Survey) has(id protocol.ID) bool { return slices.Contains(s.IDs(), id) }

// Problems says what keeps the IDs from running from the first without gaps
// or doubles. expected lists IDs that must be there even if they are the last.
func (s Survey) Problems(family *protocol.Family, expected []protocol.ID) []string {
	if len(s.Boards)+len(s.Garbled) == 0 {
		return []string{fmt.Sprintf("No %s answers. Connect and power the whole network.", family.Noun)}
	}
	var problems []string
	for _, id := range s.Garbled {
		problems = append(problems, fmt.Sprintf("ID %d gives garbled replies: two %s probably share it. "+
			"Connect each alone and give one a free ID.", id, family.Nouns()))
	}
	last := slices.Max(slices.Concat(s.IDs(), s.Garbled, expected))
	gaps := slices.DeleteFunc(family.Addresses.Searched(), func(id protocol.ID) bool {
		return id > last || s.has(id) || slices.Contains(s.Garbled, id)
	})
	if len(gaps) > 0 {
		problems = append(problems, fmt.Sprintf("There is a gap: nothing answers at ID %s. "+
			"Check that %s's power and cables, or renumber so that the IDs run from %d without gaps.",
			connection.FormatIDs(gaps), family.Noun, family.Addresses.First))
	}
	return problems
}
