// Package lineage recognises the connected boards in the journal and in saved
// files, also where they had another ID or serial number at the time.
package lineage

import (
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
	"strings"
)

// Trail follows the connected boards back through the journal.
type Trail struct {
	family string
	// boards holds each board's present ID, and its identity at the point reached.
	boards []connection.Board
}

// Follow starts at the present. Relayed boards have no identity, and are never recognised.
func Follow(family *protocol.Family, boards []connection.Board) *Trail {
	own := slices.DeleteFunc(slices.Clone(boards), func(b connection.Board) bool { return b.Identity.Relayed })
	return &Trail{family: family.Name, boards: own}
}

// Rewind steps back to before an entry. Give it every entry, newest first.
func (t *Trail) Rewind(entry journal.Entry) {
	if entry.Family != t.family || entry.Action != journal.SetText {
		return
	}
	for _, record := range entry.Boards {
		if !record.Changed() {
			continue
		}
		for _, board := range t.boards {
			if !renamed(record, board.Identity.Serial) {
				continue
			}
			if at, found := t.find(record.ID, board.Identity.Serial); found {
				t.boards[at].Identity = record.Identity()
				return
			}
		}
	}
}

// renamed reports whether a change of text turned a board's serial number into the given one.
func renamed(record journal.Board, serial string) bool {
	return slices.ContainsFunc(record.Changes, func(change journal.Change) bool {
		after := otherPart(serial, change.New)
		return slices.ContainsFunc(otherPart(record.Serial, change.Old), func(before string) bool {
			return slices.Contains(after, before)
		})
	})
}

// otherPart gives what may be left of a serial number without a text, since a family can join two texts into one.
func otherPart(serial, text string) (rests []string) {
	const joint = " /"
	if rest, ok := strings.CutPrefix(serial, text); ok {
		rests = append(rests, strings.Trim(rest, joint))
	}
	if rest, ok := strings.CutSuffix(serial, text); ok {
		rests = append(rests, strings.Trim(rest, joint))
	}
	return rests
}

// Nearest gives the trail at the point where it recognises most of a saved
// file's boards. renamings holds the journal's changes of text, oldest first.
func (t *Trail) Nearest(records []journal.Board, renamings []journal.Entry) *Trail {
	best, earlier := t, t
	for _, entry := range slices.Backward(renamings) {
		earlier = &Trail{family: t.family, boards: slices.Clone(earlier.boards)}
		earlier.Rewind(entry)
		if len(earlier.Place(records)) > len(best.Place(records)) {
			best = earlier
		}
	}
	return best
}

// Saved gives the boards of a saved file as the journal would record them.
func Saved(serials map[protocol.ID]string) []journal.Board {
	var records []journal.Board
	for _, id := range slices.Sorted(maps.Keys(serials)) {
		records = append(records, journal.Board{ID: id, Serial: serials[id]})
	}
	return records
}

// Place gives the present ID of each recorded board that is connected, by its
// recorded ID. One with no serial number is taken to be whichever board like it has its ID.
func (t *Trail) Place(records []journal.Board) map[protocol.ID]protocol.ID {
	owners := map[string]int{}
	for _, record := range records {
		owners[record.Serial]++
	}
	places := map[protocol.ID]protocol.ID{}
	for _, record := range records {
		at, found := t.find(record.ID, record.Serial)
		if !found {
			continue
		}
		board := t.boards[at]
		otherSize := record.Serial == "" && record.Cells != 0 && record.Cells != board.Identity.Cells
		// Some makers give all their boards one serial number, which then cannot follow a move.
		unsureMove := board.ID != record.ID && owners[record.Serial] > 1
		if !otherSize && !unsureMove {
			places[record.ID] = board.ID
		}
	}
	return places
}

// find prefers the board at the ID, and else takes the only one with the serial number.
func (t *Trail) find(id protocol.ID, serial string) (at int, found bool) {
	var matches []int
	for i, board := range t.boards {
		if board.Identity.Serial != serial {
			continue
		}
		if board.ID == id {
			return i, true
		}
		matches = append(matches, i)
	}
	if serial == "" || len(matches) != 1 {
		return 0, false
	}
	return matches[0], true
}

// Match says how surely a record is of the connected pack.
type Match int

// The matches.
const (
	OtherPack Match = iota
	// Alike is a record with no serial numbers, of a board like one that is connected.
	Alike
	SamePack
)

// Match judges the recorded boards of one pack.
func (t *Trail) Match(records []journal.Board) Match {
	places := t.Place(records)
	numbered := false
	for _, record := range records {
		if _, here := places[record.ID]; here && record.Serial != "" {
			return SamePack
		}
		numbered = numbered || record.Serial != ""
	}
	if !numbered && len(places) > 0 {
		return Alike
	}
	return OtherPack
}

// MatchEntry judges an entry by its boards, and by the others that were on their line.
func (t *Trail) MatchEntry(entry journal.Entry) Match {
	if entry.Family != t.family {
		return OtherPack
	}
	records := slices.Clone(entry.Boards)
	for _, other := range entry.Others {
		records = append(records, journal.Board{ID: other.ID, Serial: other.Serial})
	}
	return t.Match(records)
}
