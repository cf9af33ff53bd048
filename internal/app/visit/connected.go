package visit

import (
	"context"
	"fmt"
	"packwright/app/home"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/monitor"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
)

// Connected is the logbook's view of the pack on the line.
type Connected struct {
	logbook.Sighting
	// Pack is nil if the logbook does not know it.
	Pack *logbook.Pack
}

// Answering lists the boards of a snapshot that are not silent.
func Answering(snapshot monitor.Snapshot) []logbook.Member {
	var line []logbook.Member
	for _, b := range snapshot.Boards {
		if !b.Stale || !protocol.IsLineFault(b.Problem) {
			line = append(line, logbook.Member{ID: b.ID, Serial: b.Identity.Serial})
		}
	}
	return line
}

// Recognise looks a connected pack up. dir is the demo's folder if demo is set.
func Recognise(ctx context.Context, dir home.Dir, demo bool, s logbook.Sighting) (Connected, error) {
	if demo {
		if err := SeedDemo(ctx, dir, s.Family); err != nil {
			return Connected{Sighting: s}, err
		}
	}
	renamed, _ := journal.OfAction(dir, journal.SetText) // without it, only a changed serial number goes unknown
	s.Line = WithFormerSerials(s.Family, s.Line, renamed)
	match, err := logbook.Open(dir).Recognise(s)
	return Connected{s, match.Pack}, err
}

// Name is the pack's, or "".
func (c Connected) Name() string {
	if c.Pack == nil {
		return ""
	}
	return OneLine(c.Pack.Name)
}

// Note says in a few words what matters most beside the name.
func (c Connected) Note() string {
	switch {
	case c.Pack == nil:
		return ""
	case len(c.Line) < c.Pack.Boards:
		return fmt.Sprintf("%d of %s; last visit %s", len(c.Line), c.Family.Count(c.Pack.Boards), Day(c.Pack.LastVisit))
	case c.Pack.LastVisit.IsZero():
		return "no visit yet"
	default:
		return fmt.Sprintf("last visit %s: %s", Day(c.Pack.LastVisit), c.Pack.LastVerdict)
	}
}

// Vacated lists the IDs whose board is missing, or new and not yet given its settings. It reads the pack's records.
func (c Connected) Vacated() []protocol.ID {
	if c.Pack == nil {
		return nil
	}
	var ids []protocol.ID
	for _, old := range c.Pack.Members {
		if now, answers := logbook.MemberAt(c.Line, old.ID); !answers || isAnother(now, old.Serial) {
			ids = append(ids, old.ID)
		}
	}
	history := c.Pack.History()
	if len(history.Visits) == 0 {
		return ids
	}
	last := history.Visits[len(history.Visits)-1]
	for _, f := range last.Findings {
		if f.Check != string(inspect.BoardReplaced) || f.ID == nil {
			continue
		}
		now, _ := logbook.MemberAt(c.Line, *f.ID)
		done := slices.ContainsFunc(history.Swaps, func(s logbook.Swap) bool {
			return s.New == now.Serial && s.Result.OK()
		})
		if !done {
			ids = append(ids, *f.ID)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
