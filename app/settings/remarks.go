package settings

import (
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
)

// remarks collects sentences about boards, and says each once for all the boards it is true of.
type remarks []remark

type remark struct {
	text string
	ids  []protocol.ID
}

func (r *remarks) add(id protocol.ID, texts ...string) {
	for _, text := range texts {
		if at := slices.IndexFunc(*r, func(known remark) bool { return known.text == text }); at >= 0 {
			(*r)[at].ids = append((*r)[at].ids, id)
		} else if text != "" {
			*r = append(*r, remark{text, []protocol.ID{id}})
		}
	}
}

func (r remarks) lines(family *protocol.Family) []string {
	var lines []string
	for _, remark := range r {
		lines = append(lines, connection.NameBoards(family, remark.ids)+": "+remark.text)
	}
	return lines
}
