package textfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func requireOnly(t *testing.T, path, want string) {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, want, string(data))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	require.Len(t, entries, 1)
}

func TestSaveReplacesOrRefuses(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pack.json")
	require.NoError(t, Save(path, []byte("the longer one")))
	require.NoError(t, Save(path, []byte("new")))
	require.ErrorContains(t, Save(filepath.Dir(path), nil), "not a file")
	require.ErrorContains(t, Save(filepath.Join(path+"s", "pack.json"), nil), "check that the folder exists")
	require.NoError(t, os.Chmod(path, 0o444))
	require.ErrorContains(t, Save(path, nil), "read-only")
	requireOnly(t, path, "new")
}
