package form_test

import (
	"packwright/app/settings"
	"packwright/internal/app/form"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

const overVoltage protocol.Key = "over_voltage_v"

func TestCompareMarksWhatDiffersAndNeverTakesAMissingValueForZero(t *testing.T) {
	boards := []settings.Board{
		{ID: 1, Values: protocol.Values{overVoltage: 420}},
		{ID: 2, Values: protocol.Values{overVoltage: 425}},
		{ID: 3, Values: protocol.Values{overVoltage: 420}},
		{ID: 4, Values: protocol.Values{}},
	}
	file := settings.File{
		Shared:    protocol.Values{overVoltage: 420},
		Overrides: map[protocol.ID]protocol.Values{2: {overVoltage: 425}, 3: {overVoltage: 410}},
	}
	rows := form.Compare(tinyafe.Family(), boards, &file)
	rows = slices.DeleteFunc(rows, func(row form.Row) bool { return !row.Differs() })
	require.Len(t, rows, 1)
	require.Equal(t, []form.Value{
		{Raw: 420, Present: true},
		{Raw: 425, Present: true, DiffersFromOthers: true},
		{Raw: 420, Present: true, DiffersFromFile: true},
		{},
	}, rows[0].Boards)
}

func TestATypedValueIsKeptWhereTheFileGivesAnotherBoardSomethingElse(t *testing.T) {
	family := tinyafe.Family()
	setting, _ := family.Setting(overVoltage)
	draft := settings.Draft{Family: family, File: &settings.File{
		Shared:    protocol.Values{overVoltage: 420},
		Overrides: map[protocol.ID]protocol.Values{2: {overVoltage: 425}},
	}}
	draft.Edit(setting, settings.Board{ID: 1}, "4.20")
	typed, err := draft.Typed()
	require.NoError(t, err)
	require.Equal(t, protocol.Values{overVoltage: 420}, typed)
}

func TestAFilterNeedsAllItsWordsInAnyOrderAndCase(t *testing.T) {
	setting, _ := tinyafe.Family().Setting(overVoltage)
	matches := map[string]bool{
		"": true, " OVER  cell": true, "over_voltage_v": true, "over cold": false,
		"overvoltage": true, "over-voltage": true, "over voltage": true, "undervoltage": false,
	}
	for filter, want := range matches {
		require.Equal(t, want, form.Matches(setting, filter), "filter %q", filter)
	}
}
