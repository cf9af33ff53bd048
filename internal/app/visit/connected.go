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

// Presence holds the boards that answer against those that the logbook has for the pack.
type Presence struct {
	// Note says in a few words what matters most beside the pack's name. Short is set if that is a lack of boards.
	Note  string
	Short bool
	// Gaps holds the snapshot's gaps, and the IDs of the pack's boards that have not been heard at all.
	Gaps []protocol.ID
}

// Presence goes by a snapshot, which may be newer than the sighting. limited is set if only some IDs are polled.
func (c Connected) Presence(snapshot monitor.Snapshot, limited bool) Presence {
	p := Presence{Gaps: snapshot.Gaps}
	if c.Pack == nil {
		return p
	}
	now := logbook.Sighting{Family: c.Family, Line: Answering(snapshot)}
	for _, id := range snapshot.Garbled {
		now.Line = append(now.Line, logbook.Member{ID: id})
	}
	expected := now.Expected(c.Pack)
	p.Note = "no visit yet"
	if !c.Pack.LastVisit.IsZero() {
		p.Note = fmt.Sprintf("last visit %s: %s", Day(c.Pack.LastVisit), c.Pack.LastVerdict)
	}
	if len(now.Line) == expected {
		return p
	}
	p.Note = fmt.Sprintf("%d of %s; %s", len(now.Line), c.Family.Count(expected), p.Note)
	if limited {
		return p
	}
	relayed := slices.ContainsFunc(snapshot.Boards, func(b monitor.Board) bool { return b.Identity.Relayed })
	unheard := slices.DeleteFunc(absent(now, c.Pack, relayed), func(id protocol.ID) bool {
		_, heard := snapshot.Board(id)
		return heard
	})
	p.Short, p.Gaps = true, slices.Concat(snapshot.Gaps, unheard)
	slices.Sort(p.Gaps)
	p.Gaps = slices.Compact(p.Gaps)
	return p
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
