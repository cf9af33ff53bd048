package port

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"
)

func TestMissingPortAndPlainFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tty")
	_, err := Host{}.Open(t.Context(), path, 9600)
	require.ErrorIs(t, err, ErrMissing)
	require.ErrorContains(t, err, "plug the adapter in")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	_, err = Host{}.Open(t.Context(), path, 9600)
	require.ErrorContains(t, err, "is not a serial port")
}

func TestPortIsBusyUntilClosedAndFailsOncePulled(t *testing.T) {
	far, near, err := pty.Open()
	require.NoError(t, err)
	defer func() { _ = near.Close() }()
	first, err := Host{}.Open(t.Context(), near.Name(), 115200)
	require.NoError(t, err)
	_, err = Host{}.Open(t.Context(), near.Name(), 115200)
	require.ErrorIs(t, err, ErrBusy)
	require.ErrorContains(t, err, "close the program")
	require.NoError(t, first.Close())

	second, err := Host{}.Open(t.Context(), near.Name(), 115200)
	require.NoError(t, err)
	defer func() { _ = second.Close() }()
	buffer := make([]byte, 8)
	n, err := second.Read(buffer, time.Millisecond)
	require.NoError(t, err)
	require.Zero(t, n)
	require.NoError(t, far.Close())
	_, err = second.Read(buffer, time.Minute)
	require.Error(t, err)
}
