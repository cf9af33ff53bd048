package launch

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// markVariable makes the test program act as an updater, which leaves a mark and fails.
const markVariable = "LAUNCH_TEST_MARK"

func TestMain(m *testing.M) {
	if mark := os.Getenv(markVariable); mark != "" {
		time.Sleep(200 * time.Millisecond) // a caller that does not wait finds no mark
		folder, _ := os.Getwd()
		_ = os.WriteFile(mark, []byte(folder), 0o666)
		os.Exit(3)
	}
	os.Exit(m.Run())
}

func requireWaits(t *testing.T, run func(path string) error) {
	mark := filepath.Join(t.TempDir(), "mark")
	t.Setenv(markVariable, mark)
	self, err := os.Executable()
	require.NoError(t, err)
	require.EqualError(t, run(self), "exit status 3")
	folder, err := os.ReadFile(mark)
	require.NoError(t, err)
	require.Equal(t, filepath.Base(filepath.Dir(self)), filepath.Base(string(folder)))
}

func TestRunWaitsForTheProgram(t *testing.T) {
	requireWaits(t, func(path string) error { return Run(t.Context(), path) })
}

func TestRunTellsAProgramThatNeverRan(t *testing.T) {
	var start *StartError
	require.ErrorAs(t, Run(t.Context(), filepath.Join(t.TempDir(), "absent.exe")), &start)
}
