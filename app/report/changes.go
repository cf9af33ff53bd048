package report

import (
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
)

// OwnChanges is Changes cut down to the boards that were inspected.
func (r Report) OwnChanges() []journal.Entry {
	var own []journal.Entry
	for _, entry := range r.Changes {
		entry.Boards = slices.DeleteFunc(slices.Clone(entry.Boards), func(changed journal.Board) bool {
			_, found := r.findBoard(entry, changed)
			return !found
		})
		if len(entry.Boards) > 0 {
			own = append(own, entry)
		}
	}
	return own
}

// findBoard gives a changed board's index in the evidence. It goes by serial
// number where there is one, since an ID may have changed, and else by port and ID.
func (r Report) findBoard(entry journal.Entry, changed journal.Board) (at int, found bool) {
	if entry.Family != r.Evidence.Family.Name || changed.Serial == "" && entry.Port != r.Evidence.Port {
		return 0, false
	}
	for i, b := range r.Evidence.Boards {
		if b.ID == changed.ID && (b.Identity.Serial == changed.Serial || wasGiven(changed, b.Identity)) {
			return i, true
		}
		if changed.Serial != "" && b.Identity.Serial == changed.Serial {
			at, found = i, true
		}
	}
	return at, found
}

// wasGiven recognises a board by the text that a change gave it, which may be a new serial number.
func wasGiven(changed journal.Board, identity protocol.Identity) bool {
	return slices.ContainsFunc(changed.Changes, func(c journal.Change) bool {
		return c.Holds != "" && identity.Info[c.Key] == c.Holds
	})
}

func (r Report) changed() *table {
	t := &table{Head: []string{"Time", "Boards", "Change", "Result"}}
	for _, entry := range r.OwnChanges() {
		t.Rows = append(t.Rows, r.changeRows(entry)...)
	}
	return t.orNil()
}

// changeRows gives one row to all the boards on which a change ended alike.
func (r Report) changeRows(entry journal.Entry) [][]string {
	type outcome struct{ change, result string }
	var order []outcome
	boards := map[outcome][]protocol.ID{}
	for _, b := range entry.Boards {
		for _, change := range describe(r.Evidence.Family, entry.Action, b) {
			o := outcome{change, string(b.Result)}
			if b.Error != "" {
				o.result += ": " + b.Error
			}
			if boards[o] == nil {
				order = append(order, o)
			}
			boards[o] = append(boards[o], b.ID)
		}
	}
	when := entry.Time.In(r.Evidence.Started.Location()).Format(timeLayout)
	rows := make([][]string, len(order))
	for i, o := range order {
		rows[i] = []string{when, connection.NameBoards(r.Evidence.Family, boards[o]), o.change, o.result}
	}
	return rows
}

func describe(family *protocol.Family, action journal.Action, b journal.Board) []string {
	var prefix string
	switch action {
	case journal.Undo:
		prefix = "Undo: "
	case journal.Defaults:
		prefix = "Factory defaults: "
	}
	var texts []string
	for _, change := range b.Changes {
		texts = append(texts, prefix+change.Describe(family))
	}
	if texts == nil && action == journal.Defaults {
		return []string{"Factory defaults"}
	}
	return texts
}
