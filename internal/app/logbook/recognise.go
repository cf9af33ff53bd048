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
	// Journalled is how many boards the pack had at a recent change, or 0. It serves a first visit.
	Journalled int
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
	// Origins lists the other packs in which some of the boards were last seen.
	Origins []Origin
	// Anonymous is set if no board has a serial number to go by, so that only a name can tell the pack.
	Anonymous bool
	// Problems names the files of packs that could not be considered.
	Problems []Problem

	// stray is an entry that was made for Pack while it went unrecognised, or nil.
	stray *Pack
}

// Origin is a pack, and the present IDs of the boards that were last seen in it.
type Origin struct {
	Pack string
	IDs  []protocol.ID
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
	return b.Index().NameOf(family, Line(boards))
}

// Index names many packs from one reading of the logbook. Its zero value knows none.
type Index struct{ packs shelf }

// Index reads the packs' summaries. A logbook that cannot be read knows no pack.
func (b Book) Index() Index {
	packs, _ := b.summaries() // [Book.Packs] names the trouble
	return Index{packs}
}

// NameOf gives the name of the pack that these boards are, or "" if it is not known.
func (x Index) NameOf(family *protocol.Family, line []Member) string {
	match, err := x.packs.recognise(Sighting{Family: family, Line: line})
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
	likely := related.bySerials(distinct, len(s.Line) == 1)
	pack := packs.withKey(s.Key)
	if pack == nil {
		pack = packs.choose(s, likely, distinct)
	}
	if pack != nil && !pack.usable() {
		return Match{}, Problem{pack.path(summaryFile), ErrNewer}
	}
	match.Origins = related.origins(distinct, pack)
	if pack != nil {
		pack.catchUp()
		match.Pack = pack
		if likely != nil && likely != pack && pack == packs.named(s.Name) && !likely.Named && likely.follows(pack, s) {
			match.stray = likely
		}
		return match, nil
	}
	for _, p := range packs {
		if !p.usable() {
			match.Problems = append(match.Problems, p.Problems...)
		}
	}
	return match, nil
}

// choose weighs what the user says against the pack that the serial numbers suggest. Either pack may be nil.
func (packs shelf) choose(s Sighting, likely *Pack, line []Member) *Pack {
	named := packs.named(s.Name)
	if named != nil && named.mayBe(s) {
		if likely == nil || named.count(line) >= likely.count(line) || likely.follows(named, s) {
			return named
		}
	}
	switch {
	case likely == nil:
		return nil
	case s.Boards > 0 && 2*s.Expected(nil) < likely.Boards:
		return nil // a few of its boards on the bench, and not what is left of it
	case named == nil && CleanName(s.Name) != "" && likely.Named && likely.isRebuilt(s, line):
		return nil // a new pack, built with some of its boards
	case s.Boards == 0 && likely.Boards == 1 && !likely.Named:
		// A board that was once on the bench must not pass for the pack whose other boards are silent.
		others := slices.DeleteFunc(packs.related(s), func(p *Pack) bool { return p == likely })
		return cmp.Or(others.bySerials(line, len(s.Line) == 1), likely)
	default:
		return likely
	}
}

// count says how many of the boards the pack has, or has had.
func (p *Pack) count(line []Member) int {
	count := 0
	for _, m := range p.Ever() {
		if holds(line, m.Serial) {
			count++
		}
	}
	return count
}

// isWhole reports whether a line has the pack's boards and no others. distinct is the part of it to go by.
func (p *Pack) isWhole(line, distinct []Member) bool {
	return len(line) == len(p.Members) && p.hasAll(distinct)
}

func (p *Pack) hasAll(distinct []Member) bool {
	return measure(p.Members, distinct, len(distinct)).common == len(distinct)
}

// isRebuilt reports whether a line has boards that are not the pack's, or is said to be complete with fewer.
// Silence alone is not enough, or a mistyped name would let a pack with a dead module pass.
func (p *Pack) isRebuilt(s Sighting, distinct []Member) bool {
	if s.Boards > 0 && s.Boards < len(p.Members) || len(s.Line) > len(p.Members) {
		return true
	}
	return !p.hasAll(distinct)
}

// follows reports whether p may be the older pack under another entry: it began
// with some of that pack's boards, and that pack has not been seen since.
func (p *Pack) follows(older *Pack, s Sighting) bool {
	files := p.files()
	if len(files) == 0 {
		return false
	}
	var first Header
	if err := load(p.path(files[0].Name()), &first); err != nil {
		return false
	}
	seenSince := slices.ContainsFunc(older.Members, func(m Member) bool { return m.Seen.After(first.Time) })
	return !seenSince && older.mayBe(Sighting{Family: s.Family, Line: first.Line})
}

// origins groups boards by the pack in which they were last seen, leaving out their own.
func (packs shelf) origins(line []Member, own *Pack) []Origin {
	others := slices.DeleteFunc(slices.Clone(packs), func(p *Pack) bool { return p == own })
	var origins []Origin
	for _, p := range others {
		origin := Origin{Pack: p.Name}
		for _, m := range line {
			if others.lastSeenIn(m) == p {
				origin.IDs = append(origin.IDs, m.ID)
			}
		}
		if origin.IDs != nil {
			origins = append(origins, origin)
		}
	}
	slices.SortStableFunc(origins, func(a, b Origin) int { return len(b.IDs) - len(a.IDs) })
	return origins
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
	onLine := func(m Member) bool { return holds(line, m.Serial) && Telling(m.Serial) }
	return slices.ContainsFunc(p.Members, onLine) || slices.ContainsFunc(p.Departed, onLine)
}

// distinct leaves out the boards whose serial number is a placeholder, or has ever been seen twice on one line.
func (packs shelf) distinct(line []Member) []Member {
	return slices.DeleteFunc(slices.Clone(line), func(m Member) bool {
		batch := slices.ContainsFunc(packs, func(p *Pack) bool { return shared(p.Members, m.Serial) })
		return batch || !Distinct(line, m.Serial)
	})
}

// bySerials gives the one pack that the boards clearly are, or nil. alone is set if only one board answers.
func (packs shelf) bySerials(line []Member, alone bool) *Pack {
	var best *Pack
	var most overlap
	tied := false
	for _, p := range packs {
		o := packs.overlap(p, line, alone)
		// A board that was inspected alone, as a spare, gives way to the pack into which it was put.
		lead := cmp.Or(o.common-most.common, o.latest-most.latest, min(o.size, 2)-min(most.size, 2))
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

// overlap counts a board for the pack in which it was last seen, unless the line has nothing but p's boards.
func (packs shelf) overlap(p *Pack, line []Member, alone bool) overlap {
	known := slices.Clone(p.Members)
	// Boards that have left count only beside one that has stayed: a dud on the bench is not the pack.
	if slices.ContainsFunc(p.Members, func(m Member) bool { return Telling(m.Serial) && holds(line, m.Serial) }) {
		for _, m := range p.Departed {
			if holds(line, m.Serial) {
				known = append(known, m)
			}
		}
	}
	// Nor does a turn on the bench take a board from its pack.
	rivals := slices.DeleteFunc(slices.Clone(packs), func(other *Pack) bool {
		return other != p && !alone && len(other.Members) == 1
	})
	latest := slices.DeleteFunc(slices.Clone(line), func(m Member) bool { return rivals.lastSeenIn(m) != p })
	o := measure(known, line, len(line))
	if o.common < len(line) {
		o = measure(known, latest, len(line))
	}
	o.latest, o.size = measure(known, latest, len(line)).common, len(p.Members)
	return o
}

func (packs shelf) lastSeenIn(board Member) *Pack {
	var last *Pack
	var when time.Time
	for _, p := range packs {
		for _, m := range p.Ever() {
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
	// latest counts those that have been in no other pack since.
	latest int
	// size counts the pack's boards, with or without serial numbers.
	size int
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
