package filelock_test

import (
	"errors"
	"packwright/internal/app/filelock"
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
)

func TestAHeldLockIsWaitedForAndThenNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "journal")
		ran := errors.New("the work ran")
		work := func() error { return ran }
		err := filelock.With(path, func() error { return filelock.With(path, work) })
		require.ErrorContains(t, err, "another Packwright has held "+path)
		require.ErrorIs(t, filelock.With(path, work), ran)
	})
}
