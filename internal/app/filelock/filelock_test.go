package filelock_test

import (
	"packwright/internal/app/filelock"
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
)

func TestAHeldLockIsWaitedForAndThenNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "journal")
		runs := 0
		count := func() error {
			runs++
			return nil
		}
		err := filelock.With(path, func() error { return filelock.With(path, count) })
		require.ErrorContains(t, err, "another Packwright has held "+path)
		require.Zero(t, runs)
		require.NoError(t, filelock.With(path, count))
		require.Equal(t, 1, runs)
	})
}
