package logbook_test

import (
	"fmt"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The fixture is never edited: a logbook of format 1 must keep opening whole.
func TestFormat1StillOpens(t *testing.T) {
	book := logbook.Open("testdata/format1")
	packs, problems, err := book.Packs()
	require.NoError(t, err)
	require.Empty(t, problems)
	require.Len(t, packs, 2)

	match, err := book.Recognise(logbook.Sighting{Family: tinyafe.Family(), Line: []logbook.Member{
		{ID: 1, Serial: "A1A1A1A1A1A1A1A1A1A1A1A1"}, {ID: 2, Serial: "C2C2C2C2C2C2C2C2C2C2C2C2"},
	}})
	require.NoError(t, err)
	h := match.Pack.History()
	assert.Equal(t, "../Rear <box>", h.Pack.Name)
	assert.Equal(t, 4, h.Pack.Boards)
	assert.Empty(t, h.Pack.Problems)
	require.Len(t, h.Visits, 5)
	require.Len(t, h.Swaps, 1)
	swap := h.Swaps[0]
	assert.Equal(t, "2 A2A2A2A2A2A2A2A2A2A2A2A2 journal verified 4.15",
		fmt.Sprint(swap.ID, " ", swap.Old, " ", swap.Source, " ", swap.Result, " ", swap.Settings["over_voltage_v"]))
	assert.Equal(t, logbook.IDs{2}, packs[1].History().Visits[0].Only)

	for i, want := range []string{"<dd>Jo</dd>", "Nothing answers at ID 4", "3 of 4 read", "-29 mV", "13.240"} {
		r, err := visit.Report(h.Pack, h.Visits[i], false)
		require.NoError(t, err)
		assert.Equal(t, protocol.Raw(420), r.Evidence.Boards[0].Settings["over_voltage_v"])
		page, err := r.HTML()
		require.NoError(t, err)
		assert.Contains(t, string(page), want)
	}
}
