package settings_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"packwright/app/journal"
	"packwright/app/packtest"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkLongJournal times a refusal and an undo's plan on three modules, wire time included.
func BenchmarkLongJournal(b *testing.B) {
	for _, entries := range []int{10_000, 100_000} {
		job := withJournal(b, entries)
		b.Run(fmt.Sprint("refuse/", entries), func(b *testing.B) {
			mistyped := settings.ForAll(job.Conn.IDs(), protocol.Values{"over_voltage_v": 451})
			for b.Loop() {
				_, err := settings.Prepare(b.Context(), job, mistyped)
				require.ErrorContains(b, err, "out of range")
			}
		})
		b.Run(fmt.Sprint("undo/", entries), func(b *testing.B) {
			for b.Loop() {
				_, err := settings.PrepareLastUndo(b.Context(), job, nil)
				require.NoError(b, err)
			}
		})
	}
}

// withJournal makes one write to the setting that will be mistyped, and repeats its entry.
func withJournal(b *testing.B, entries int) settings.Job {
	pack := packtest.New(b, tinyafe.Family(), tinyafe.NewNetwork(3))
	job := settings.Job{Conn: pack.Connect(b, 1, 2, 3), Home: pack.Home}
	plan, err := settings.Prepare(b.Context(), job,
		settings.ForAll(job.Conn.IDs(), protocol.Values{"over_voltage_v": 418}))
	require.NoError(b, err)
	var entry journal.Entry
	entry, err = plan.Apply(b.Context(), false, nil)
	require.NoError(b, err)
	var lines bytes.Buffer
	for n := range entries {
		entry.Key = fmt.Sprint(n)
		require.NoError(b, json.NewEncoder(&lines).Encode(entry))
	}
	require.NoError(b, os.WriteFile(pack.Home.Journal(), lines.Bytes(), 0o600))
	return job
}
