package visit

import (
	"packwright/app/journal"
	"packwright/internal/app/logbook"
	"packwright/protocol/pace"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSerialNumbersAreFollowedThroughTheJournal(t *testing.T) {
	family := pace.Family()
	changed := func(serial, old, text string) journal.Entry {
		board := journal.Board{ID: 1, Serial: serial, Changes: []journal.Change{{Old: old, New: text, Holds: text}}}
		return journal.Entry{Action: journal.SetText, Family: family.Name, Boards: []journal.Board{board}}
	}
	entries := []journal.Entry{changed("B1", "", "P1"), changed("B2 / P1", "P1", "P2"), changed("B1 / P1", "P1", "P2")}
	line := WithFormerSerials(family, []logbook.Member{{ID: 1, Serial: "B1 / P2"}, {ID: 2, Serial: "B3"}}, entries)
	assert.Equal(t, []string{"B1 / P1", "B1"}, line[0].Former)
	assert.Empty(t, line[1].Former)
}
