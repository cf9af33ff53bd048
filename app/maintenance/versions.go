package maintenance

import (
	"packwright/app/connection"
	"packwright/protocol"
)

// UsualVersions gives each version's most common text. A tie goes to the lowest ID.
func UsualVersions(family *protocol.Family, boards []connection.Board) map[protocol.Key]string {
	usual := map[protocol.Key]string{}
	for _, field := range family.Info {
		if !field.Version {
			continue
		}
		counts := map[string]int{}
		for _, board := range boards {
			counts[board.Identity.Info[field.Key]]++
		}
		most := 0
		for _, board := range boards {
			if text := board.Identity.Info[field.Key]; counts[text] > most {
				usual[field.Key], most = text, counts[text]
			}
		}
	}
	return usual
}
