package archive_test

import (
	"fmt"
	"os"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/archive"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// record leaves the backup and the entry of a write to modules with these serial numbers.
func record(t *testing.T, dir home.Dir, serials ...string) {
	t.Helper()
	family := tinyafe.Family()
	entry := journal.New(journal.Write, family, "COM3")
	var boards []settings.Board
	for i, serial := range serials {
		id, identity := protocol.ID(i+1), protocol.Identity{Serial: serial}
		boards = append(boards, settings.Board{ID: id, Identity: identity})
		entry.Boards = append(entry.Boards, journal.NewBoard(id, identity, protocol.Verified))
	}
	_, err := settings.SaveBackup(dir, family, boards, "a write")
	require.NoError(t, err)
	require.NoError(t, journal.Append(dir, entry))
}

func TestEveryItemIsOnExactlyOnePage(t *testing.T) {
	q := archive.Query{Home: home.Dir(t.TempDir())}
	var want, backups, entries []string
	for n := range 2*archive.PageSize + 1 {
		want = append([]string{fmt.Sprint("S", n)}, want...)
		record(t, q.Home, want[0])
	}
	for q.Page = range 3 {
		files, err := q.Backups(t.Context())
		require.NoError(t, err)
		lines, err := q.Entries(t.Context())
		require.NoError(t, err)
		require.Equal(t, []bool{q.Page < 2, q.Page < 2}, []bool{files.Older, lines.Older})
		for i := range files.Items {
			backups = append(backups, files.Items[i].Serials[1])
			entries = append(entries, lines.Items[i].Boards[0].Serial)
		}
	}
	require.Equal(t, want, backups)
	require.Equal(t, want, entries)
}

func TestOriginsAndFilters(t *testing.T) {
	q := archive.Query{Home: home.Dir(t.TempDir()), Family: tinyafe.Family()}
	for i, serial := range []string{"AAA", "BBB"} {
		q.Boards = append(q.Boards, connection.Board{
			ID:       protocol.ID(i + 1),
			Identity: protocol.Identity{Serial: serial},
		})
	}
	for _, serials := range []string{"XXX YYY", "AAA OLD", "AAA BBB"} {
		record(t, q.Home, strings.Fields(serials)...)
	}
	origins := func() (all []archive.Origin) {
		page, err := q.Backups(t.Context())
		require.NoError(t, err)
		for _, backup := range page.Items {
			all = append(all, backup.Origin)
		}
		return all
	}
	require.Equal(t, []archive.Origin{archive.ThisPack, archive.PartlyHere, archive.OtherPack}, origins())
	q.ThisPack = true
	require.Equal(t, []archive.Origin{archive.ThisPack, archive.PartlyHere}, origins())
	q.Words = "old tiny"
	require.Equal(t, []archive.Origin{archive.PartlyHere}, origins())
	entries, err := q.Entries(t.Context())
	require.NoError(t, err)
	require.Len(t, entries.Items, 1)

	require.NoError(t, os.WriteFile(filepath.Join(q.Home.Backups(), "broken.json"), []byte("{"), 0o600))
	q.Words = "broken"
	page, err := q.Backups(t.Context())
	require.NoError(t, err)
	require.ErrorContains(t, page.Items[0].Err, "broken.json")
}
