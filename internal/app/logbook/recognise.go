package logbook

import (
	"cmp"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
	"time"
)

// Sighting is a pack as it is connected, and what the user says of it.
type Sighting struct {
	Family *protocol.Family
	// Line lists every board that answers.
	Line []Member
	// Name is "" and Boards 0 unless the user gave them.
	Name   string
	Boards int
	// Key is set once it is settled which pack this is.
	Key Key
}

// Line turns a connection's boards into a sighting's.
func Line(boards []connection.Board) []Member {
	line := make([]Member, len(boards))
	for i, b := range boards {
		line[i] = Member{ID: b.ID, Serial: b.Identity.Serial}
	}
	return line
}

// Match is the answer to which pack this is.
type Match struct {
	// Pack is nil if the logbook does not know it.
	Pack *Pack
	// Resembles then names the packs in which some of the boards have been seen.
	Resembles []string
	// Anonymous is set if no board has a serial number to go by, so that only a name can tell the pack.
	Anonymous bool
	// Problems names the files of packs that could not be considered.
	Problems []Problem
}

// Recognise finds the pack that a sighting is of. In doubt it finds none.
func (b Book) Recognise(s Sighting) (Match, error) {
	packs, err := b.summaries()
	if err != nil {
		return Match{}, err
	}
	return packs.recognise(s)
}

// NameOf gives the name of the pack that these boards are, or "" if it is not known. It reads the disk.
func (b Book) NameOf(family *protocol.Family, boards []connection.Board) string {
	match, err := b.Recognise(Sighting{Family: family, Line: Line(boards)})
	if err != nil || match.Pack == nil {
		return ""
	}
	return match.Pack.Name
}

// shelf is every pack's summary.
type shelf []*Pack

func (packs shelf) recognise(s Sighting) (Match, error) {
	related := packs.related(s)
	distinct := related.distinct(s.Line)
	match := Match{Anonymous: len(distinct) == 0}
	pack := packs.withKey(s.Key)
	if pack == nil {
		pack = related.bySerials(distinct)
	}
	if named := packs.named(s.Name); pack == nil && named != nil && named.mayBe(s) {
		pack = named
	}
	if pack != nil && !pack.usable() {
		return Match{}, Problem{pack.path(summaryFile), ErrNewer}
	}
	if pack != nil {
		pack.catchUp()
		match.Pack = pack
		return match, nil
	}
	for _, p := range related {
		if p.shares(distinct) {
			match.Resembles = append(match.Resembles, p.Name)
		}
	}
	for _, p := range packs {
		if !p.usable() {
			match.Problems = append(match.Problems, p.Problems...)
		}
	}
	return match, nil
}

func (packs shelf) withKey(key Key) *Pack {
	for _, p := range packs {
		if p.Key == key {
			return p
		}
	}
	return nil
}

// related picks the packs that have had one of the sighting's boards.
func (packs shelf) related(s Sighting) shelf {
	var related shelf
	for _, p := range packs {
		if p.Family == s.Family.Name && p.shares(s.Line) {
			related = append(related, p)
		}
	}
	return related
}

func (p *Pack) shares(line []Member) bool {
	return slices.ContainsFunc(p.Members, func(m Member) bool { return holds(line, m.Serial) && Telling(m.Serial) })
}

// distinct leaves out the boards whose serial number is a placeholder, or has ever been seen twice on one line.
func (packs shelf) distinct(line []Member) []Member {
	return slices.DeleteFunc(slices.Clone(line), func(m Member) bool {
		batch := slices.ContainsFunc(packs, func(p *Pack) bool { return shared(p.Members, m.Serial) })
		return batch || !Distinct(line, m.Serial)
	})
}

// bySerials gives the one pack that the boards clearly are, or nil.
func (packs shelf) bySerials(line []Member) *Pack {
	var best *Pack
	var most overlap
	tied := false
	for _, p := range packs {
		// A board counts only for the pack in which it was last seen.
		own := slices.DeleteFunc(slices.Clone(line), func(m Member) bool { return packs.lastSeenIn(m) != p })
		o := measure(p.Members, own, len(line))
		// A board that was inspected alone, as a spare, gives way to the pack into which it was put.
		lead := cmp.Or(o.common-most.common, min(o.known, 2)-min(most.known, 2))
		if lead > 0 {
			best, most, tied = p, o, false
		} else if lead == 0 {
			tied = true
		}
	}
	if tied || !most.enough() {
		return nil
	}
	return best
}

func (packs shelf) lastSeenIn(board Member) *Pack {
	var last *Pack
	var when time.Time
	for _, p := range packs {
		for _, m := range p.Members {
			if board.Is(m.Serial) && (last == nil || m.Seen.After(when)) {
				last, when = p, m.Seen
			}
		}
	}
	return last
}

// overlap compares the boards that answer with those on record. It counts only boards with serial numbers.
type overlap struct {
	seen, known int
	// common counts the boards in both, and inPlace those of them that have kept their ID.
	common, inPlace int
}

func measure(known, candidates []Member, seen int) overlap {
	o := overlap{seen: seen}
	for _, m := range known {
		if !Distinct(known, m.Serial) {
			continue
		}
		o.known++
		at := slices.IndexFunc(candidates, func(c Member) bool { return c.Is(m.Serial) })
		if at < 0 {
			continue
		}
		o.common++
		if candidates[at].ID == m.ID {
			o.inPlace++
		}
	}
	return o
}

// enough says whether it is one pack, rather than another that was given some of its boards.
func (o overlap) enough() bool {
	switch {
	case o.common == 0 || 2*o.common < o.seen:
		return false
	case 2*o.common > o.seen && 2*o.common > o.known:
		return true // mostly the same boards, however they are numbered
	case o.inPlace < o.common:
		return false
	default:
		return 2*o.common > o.seen || 2*o.common >= o.known
	}
}

// mayBe says whether the user's word can be taken that a sighting is this pack:
// unless the serial numbers show it to be another.
func (p *Pack) mayBe(s Sighting) bool {
	if p.Family != s.Family.Name {
		return false
	}
	if p.shares(s.Line) {
		return true
	}
	blank := func(m Member) bool { return !Telling(m.Serial) }
	if len(s.Line) > 0 && !slices.ContainsFunc(s.Line, blank) && !slices.ContainsFunc(p.Members, blank) {
		return false
	}
	return !slices.ContainsFunc(s.Line, func(m Member) bool {
		old, _ := p.Member(m.ID)
		return Telling(m.Serial) && Telling(old.Serial)
	})
}
