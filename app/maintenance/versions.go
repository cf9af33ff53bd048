package maintenance

import (
	"packwright/app/connection"
	"packwright/app/tally"
	"packwright/protocol"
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
