package userfile_test

import (
	"os"
	"packwright/app/home"
	"packwright/internal/app/userfile"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestEveryReplacedFileIsKept(t *testing.T) {
	dir, path := home.Dir(t.TempDir()), filepath.Join(t.TempDir(), "pack.json")
	var saves []userfile.Saved
	for _, text := range []string{"first", "second", "third"} {
		saved, err := userfile.Save(dir, path, []byte(text))
		require.NoError(t, err)
		saves = append(saves, saved)
	}
	require.Empty(t, saves[0].Note())
	require.Contains(t, saves[1].Note(), dir.Replaced())
	require.Equal(t, "first", contents(t, saves[1].Kept))
	require.Equal(t, "second", contents(t, saves[2].Kept))
	require.Equal(t, "third", contents(t, path))
}

func TestAFileThatCannotBeKeptIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pack.json")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	_, err := userfile.Save(home.Dir(path), path, []byte("new")) // a file in the folder's place
	require.ErrorContains(t, err, "no copy of it could be kept")
	require.Equal(t, "old", contents(t, path))
}
