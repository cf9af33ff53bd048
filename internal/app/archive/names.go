package archive

import (
	"fmt"
	"maps"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
)

// namer tells items apart by their pack. It looks each set of boards up once.
type namer struct {
	index logbook.Index
	known map[string]string
}

func newNamer(dir home.Dir) namer {
	return namer{index: logbook.Open(dir).Index(), known: map[string]string{}}
}

// name gives the logbook's name for some boards' pack, or else the first of their serial numbers, or "".
func (n namer) name(family *protocol.Family, line []logbook.Member) string {
	key := fmt.Sprint(family.Name, line)
	name, known := n.known[key]
	if !known {
		name = n.index.NameOf(family, line)
		n.known[key] = name
	}
	if name != "" {
		return `"` + name + `"`
	}
	for _, m := range line {
		if m.Serial != "" {
			return "serial number " + m.Serial
		}
	}
	return ""
}

func (b Backup) line() []logbook.Member {
	var line []logbook.Member
	for _, id := range slices.Sorted(maps.Keys(b.Serials)) {
		line = append(line, logbook.Member{ID: id, Serial: b.Serials[id]})
	}
	return line
}

func lineOf(entry journal.Entry) []logbook.Member {
	var line []logbook.Member
	for _, board := range entry.Boards {
		line = append(line, logbook.Member{ID: board.ID, Serial: board.Serial})
	}
	for _, other := range entry.Others {
		line = append(line, logbook.Member{ID: other.ID, Serial: other.Serial})
	}
	return line
}
