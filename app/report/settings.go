package report

import (
	"maps"
	"packwright/app/connection"
	"packwright/app/inspect"
	"packwright/app/settings"
	"packwright/protocol"
	"slices"
	"strings"
)

// settings gives each setting as found and as left, and marks those that this visit changed.
func (r Report) settings() *table {
	t := &table{Class: "settings", Head: []string{"Setting", "As found", "As left"}, Marked: map[int]bool{}}
	left, found := r.Evidence, r.asFound()
	usualLeft, usualFound := left.UsualSettings(), found.UsualSettings()
	for _, s := range left.Family.Settings {
		if _, ok := usualLeft[s.Key]; !ok {
			continue
		}
		before, after := holding(found, s, usualFound[s.Key]), holding(left, s, usualLeft[s.Key])
		t.Marked[len(t.Rows)] = before != after
		t.Rows = append(t.Rows, []string{s.Label, before, after})
	}
	return t.orNil()
}

// asFound is the evidence with this visit's changes to settings taken back.
func (r Report) asFound() inspect.Evidence {
	found := r.Evidence
	found.Boards = slices.Clone(found.Boards)
	for i, b := range found.Boards {
		found.Boards[i].Settings = maps.Clone(b.Settings)
	}
	for _, entry := range slices.Backward(r.OwnChanges()) {
		for _, changed := range entry.Boards {
			at, _ := r.findBoard(entry, changed)
			held := found.Boards[at].Settings
			for _, change := range changed.Changes {
				s, isSetting := found.Family.Setting(change.Key)
				old, err := settings.ParseRecorded(s, change.Old)
				if isSetting && err == nil && held != nil {
					held[s.Key] = old
				}
			}
		}
	}
	return found
}

// holding gives a setting's usual value, and names the boards that hold something else.
func holding(e inspect.Evidence, s protocol.Setting, usual protocol.Raw) string {
	var exceptions []string
	holders := map[string][]protocol.ID{}
	for _, b := range e.Boards {
		raw, read := b.Settings[s.Key]
		if read && raw == usual {
			continue
		}
		text := "not read"
		if read {
			text = s.Format(raw)
		}
		if holders[text] == nil {
			exceptions = append(exceptions, text)
		}
		holders[text] = append(holders[text], b.ID)
	}
	parts := []string{s.Format(usual)}
	for _, text := range exceptions {
		parts = append(parts, text+" on "+connection.NameBoards(e.Family, holders[text]))
	}
	return strings.Join(parts, "; ")
}
