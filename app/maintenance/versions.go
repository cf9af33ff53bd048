package maintenance

import (
	"packwright/app/connection"
	"packwright/app/tally"
	"packwright/protocol"
	"slices"
)

// UsualVersions gives each version's most common text. A tie goes to the lowest ID.
func UsualVersions(family *protocol.Family, boards []connection.Board) map[protocol.Key]string {
	usual := map[protocol.Key]string{}
	for _, field := range family.Info {
		if !field.Version {
			continue
		}
		var texts []string
		for _, board := range boards {
			texts = append(texts, board.Identity.Info[field.Key])
		}
		usual[field.Key] = tally.Commonest(texts)
	}
	return usual
}

// OddVersions lists, for each board that has any, the versions that are not the usual ones.
func OddVersions(family *protocol.Family, boards []connection.Board) map[protocol.ID][]protocol.Key {
	boards = slices.DeleteFunc(slices.Clone(boards), func(b connection.Board) bool { return len(b.Identity.Info) == 0 })
	usual := UsualVersions(family, boards)
	odd := map[protocol.ID][]protocol.Key{}
	for _, board := range boards {
		for _, field := range family.Info {
			if field.Version && board.Identity.Info[field.Key] != usual[field.Key] {
				odd[board.ID] = append(odd[board.ID], field.Key)
			}
		}
	}
	return odd
}
