package visit

import (
	"packwright/app/journal"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
	"strings"
)

// WithFormerSerials adds to each board the serial numbers that the journal shows it to have had.
func WithFormerSerials(family *protocol.Family, line []logbook.Member, entries []journal.Entry) []logbook.Member {
	line = slices.Clone(line)
	for i, m := range line {
		serial := m.Serial
		for _, entry := range slices.Backward(entries) {
			if entry.Family != family.Name || entry.Action != journal.SetText {
				continue
			}
			for _, board := range entry.Boards {
				if board.ID == m.ID && board.Serial != "" && became(board, serial) {
					serial = board.Serial
					line[i].Former = append(line[i].Former, serial)
				}
			}
		}
	}
	return line
}

// became reports whether a change of text turned a board's serial number into the given one.
func became(board journal.Board, serial string) bool {
	before, after := strings.Split(board.Serial, " / "), strings.Split(serial, " / ") // some boards have two
	without := func(parts []string, text string) []string {
		at := slices.Index(parts, text)
		if at < 0 {
			return parts
		}
		return slices.Concat(parts[:at], parts[at+1:])
	}
	return board.Serial != serial && slices.ContainsFunc(board.Changes, func(c journal.Change) bool {
		return c.Holds != c.Old && slices.Equal(without(before, c.Old), without(after, c.New))
	})
}
