package predecessor

import (
	"packwright/internal/app/logbook"
	"slices"
)

// tie is how a record's other boards bind it to the connected pack.
type tie int

const (
	// lone is a record that names no other board.
	lone tie = iota
	foreign
	// thin is a record of a few of the neighbours, which may have come from another pack.
	thin
	firm
)

// tie is stricter than the logbook's own rule, since a write depends on it: half the boards will not do.
func (s *search) tie(line []logbook.Member) tie {
	others := slices.DeleteFunc(slices.Clone(line), func(m logbook.Member) bool {
		return m.ID == s.ID || !logbook.Distinct(line, m.Serial)
	})
	common := s.common(others)
	switch {
	case len(others) == 0:
		return lone
	case 2*common <= len(others):
		return foreign
	case 2*common > len(s.neighbours):
		return firm
	default:
		return thin
	}
}

// common counts the recorded boards that are among the neighbours.
func (s *search) common(line []logbook.Member) int {
	count := 0
	for _, recorded := range line {
		if slices.ContainsFunc(s.neighbours, func(m logbook.Member) bool { return m.Is(recorded.Serial) }) {
			count++
		}
	}
	return count
}

// own marks and returns this pack's records. They must be in order of time.
func (s *search) own(records []record) []record {
	elsewhere := map[string]bool{}
	for _, r := range records {
		for _, m := range r.line {
			elsewhere[m.Serial] = elsewhere[m.Serial] || r.tie == foreign
		}
	}
	packs, _, _ := logbook.Open(s.Home).Packs() // findPack has reported any trouble
	for _, pack := range packs {
		if s.found.Pack == nil || pack.Key != s.found.Pack.Key {
			for _, m := range pack.Members {
				elsewhere[m.Serial] = true
			}
		}
	}

	var own []record
	var lastFirm []logbook.Member
	occupant := "" // the serial number last on record in the place
	for i := range records {
		r := &records[i]
		board, hasPlace := r.at(s.ID)
		stays := hasPlace && logbook.Telling(board.Serial) && board.Serial == occupant
		switch r.tie {
		case firm:
			r.own, lastFirm = true, r.line
		case thin:
			r.own = stays || !elsewhere[board.Serial] && s.agrees(r.line, lastFirm)
		case lone:
			r.own = stays
		case foreign:
			r.own = within(r.line, lastFirm) // the pack as it then was, however many boards are new by now
			hasOccupant := slices.ContainsFunc(r.line, func(m logbook.Member) bool { return m.Serial == occupant })
			if hasOccupant && !r.own {
				occupant = "" // it has gone to another pack
			}
		}
		if !r.own {
			continue
		}
		own = append(own, *r)
		if hasPlace && board.Serial != "" {
			occupant = board.Serial
		}
	}
	return own
}

// within reports whether each board of a line had its place in another.
func within(line, other []logbook.Member) bool {
	return !slices.ContainsFunc(line, func(m logbook.Member) bool {
		old, ok := logbook.MemberAt(other, m.ID)
		return !ok || old.Serial != m.Serial
	})
}

// agrees reports whether a thin record's neighbours were in this pack at the time, as far as is known.
func (s *search) agrees(line, then []logbook.Member) bool {
	for _, m := range line {
		for _, old := range then {
			if m.ID != s.ID && old.ID == m.ID && old.Serial != m.Serial {
				return false
			}
		}
	}
	return true
}
