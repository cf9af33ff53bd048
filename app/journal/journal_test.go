package journal

import (
	"os"
	"packwright/app/home"
	"packwright/protocol"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTornLineLosesOnlyItself(t *testing.T) {
	dir, family := home.Dir(t.TempDir()), &protocol.Family{Name: "any"}
	first := New(Write, family, "ttyA")
	for _, result := range []protocol.Outcome{protocol.Unknown, protocol.Verified} {
		first.Boards = []Board{{ID: 1, Result: result}}
		require.NoError(t, Append(dir, first))
	}
	entries, err := Read(dir)
	require.NoError(t, err)
	require.Len(t, entries, 1)
	require.True(t, entries[0].OK())

	info, err := os.Stat(dir.Journal())
	require.NoError(t, err)
	require.NoError(t, os.Truncate(dir.Journal(), info.Size()-9))
	require.NoError(t, Append(dir, New(Control, family, "ttyA")))
	entries, err = Read(dir)
	require.NoError(t, err)
	require.Len(t, entries, 2)
	require.Equal(t, protocol.Unknown, entries[0].Boards[0].Result)
	require.Equal(t, Control, entries[1].Action)
}

func TestNewerJournalIsRefused(t *testing.T) {
	dir := home.Dir(t.TempDir())
	require.NoError(t, os.WriteFile(dir.Journal(), []byte(`{"format":2,"boards":"other"}`), 0o600))
	_, err := Read(dir)
	require.ErrorContains(t, err, "newer Packwright")
}
