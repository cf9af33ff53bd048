package textfile

import (
	"os"
	"packwright/internal/app/held"
	"packwright/internal/app/userpath"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"
)

// hold opens a file as a spreadsheet does: others may only read it.
func hold(t *testing.T, path string) (release func()) {
	handle, err := windows.CreateFile(windows.StringToUTF16Ptr(path), windows.GENERIC_READ|windows.GENERIC_WRITE,
		windows.FILE_SHARE_READ, nil, windows.OPEN_EXISTING, 0, 0)
	require.NoError(t, err)
	return func() { _ = windows.CloseHandle(handle) }
}

func TestSaveOutlastsABriefHoldAndNamesALongOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pack.csv")
	require.NoError(t, Save(path, []byte("old")))
	synctest.Test(t, func(t *testing.T) {
		time.AfterFunc(time.Second, hold(t, path))
		require.NoError(t, Save(path, []byte("new")))

		defer hold(t, path)()
		require.ErrorIs(t, Save(path, []byte("newer")), held.Err)
		_, err := userpath.ToSave(path)
		require.ErrorIs(t, err, held.Err)
	})
	requireOnly(t, path, "new")
}

func TestSaveRefusesAStreamAndADevice(t *testing.T) {
	folder := t.TempDir()
	require.ErrorContains(t, Save(filepath.Join(folder, "pack 14:05.csv"), nil), "colon")
	require.ErrorContains(t, Save(filepath.Join(folder, "NUL"), nil), "device")
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Empty(t, entries)
}
