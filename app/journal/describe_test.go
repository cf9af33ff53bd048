package journal_test

import (
	"packwright/app/journal"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAChangeIsDescribedByWhatWasReadBack(t *testing.T) {
	for values, want := range map[[3]string]string{
		{"15", "20", "20"}: "from 15 mV to 20 mV",
		{"15", "20", ""}:   "from 15 mV to 20 mV",
		{"15", "20", "15"}: "stayed at 15 mV instead of going to 20 mV",
		{"15", "20", "18"}: "from 15 mV to 18 mV instead of 20 mV",
		{"15", "15", "18"}: "from 15 mV to 18 mV, unasked",
	} {
		change := journal.Change{Key: "allowed_imbalance_mv", Old: values[0], New: values[1], Holds: values[2]}
		require.Equal(t, "Allowed imbalance "+want, change.Describe(tinyafe.Family()))
	}
}

func TestAHalfDoneWriteSaysWhatWasWrittenAndWhatNot(t *testing.T) {
	board := journal.Board{Result: protocol.Failed, Error: "refused", Changes: []journal.Change{
		{Key: "over_voltage_v", Old: "4.20", New: "4.18", Holds: "4.18"},
		{Key: "allowed_imbalance_mv", Old: "15", New: "20", Holds: "15"},
	}}
	require.Equal(t, []string{
		"Allowed imbalance (allowed_imbalance_mv) holds 15 mV, not 20 mV",
		"refused",
		"Over-voltage (over_voltage_v) was written, and holds 4.18 V",
	}, board.Trouble(tinyafe.Family()))
}
