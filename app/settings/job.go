package settings

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/protocol"
	"slices"
	"strings"
)

// Job is where boards are changed, and where the record of it goes.
type Job struct {
	Conn *connection.Conn
	Home home.Dir
	// Network is set when the user asked for every board. The job then names the
	// gaps in the IDs, and goes on without a board that cannot be read.
	Network  bool
	Progress Progress
	// Others lists the other ports that hold a pack, as long as nobody has said which is meant.
	Others []string
}

// SeveralPacks refuses a change while more than one pack could be meant.
type SeveralPacks struct {
	Ports []string
	// Packs names the pack on each port, where that is known.
	Packs []string
	// Unsearched says why each of the ports that may or may not hold a pack could not be searched.
	Unsearched []string
}

func (s *SeveralPacks) Error() string {
	text := "there are packs on " + strings.Join(s.Ports, " and ") + ", so nothing was changed"
	if len(s.Unsearched) > 0 {
		text = "there may be packs on " + strings.Join(s.Ports, " and ") + ", so nothing was changed"
	}
	for _, line := range slices.Concat(s.Packs, s.Unsearched) {
		text += "\n  " + line
	}
	return text + "\nPick the port of the one that is meant"
}

// CheckPack gives [*SeveralPacks] if the job may be on the wrong pack.
func (j Job) CheckPack() error {
	if len(j.Others) == 0 {
		return nil
	}
	return &SeveralPacks{Ports: append([]string{j.Conn.Port()}, j.Others...)}
}

// Boards gives the boards that the job is for: those named or, for a network job, all that answer.
func (j Job) Boards(named ...protocol.ID) []protocol.ID {
	if !j.Network {
		return named
	}
	return j.Targets(j.Conn.IDs())
}

// Targets adds to a network job's IDs those that answer garbled, so that the
// result cannot pass over them in silence.
func (j Job) Targets(ids []protocol.ID) []protocol.ID {
	if !j.Network {
		return ids
	}
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(ids, j.Conn.Garbled()))))
}

// GapWarning names the boards that a network job will miss: in a gap in the IDs, and [Job.SilentBoards].
func (j Job) GapWarning() []string {
	var warnings []string
	noun := j.Conn.Family.Noun
	if gaps := j.Conn.Gaps(); j.Network && len(gaps) > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"there is a gap in the IDs: nothing answers at ID %s, and a %s there will be missed",
			connection.FormatIDs(gaps), noun))
	}
	if silent := j.SilentBoards(); silent != "" {
		warnings = append(warnings, fmt.Sprintf("%s; a silent %s will be missed", silent, noun))
	}
	return warnings
}

// GoesOnAfter reports whether the job can do without the board that gave err.
func (j Job) GoesOnAfter(ctx context.Context, err error) bool {
	endsAll := ctx.Err() != nil || errors.Is(err, protocol.ErrPortLost) || errors.Is(err, protocol.ErrOtherBoard)
	return j.Network && !endsAll
}
