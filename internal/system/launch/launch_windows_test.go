package launch

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/windows"
)

func TestElevatedRunWaitsForTheProgram(t *testing.T) {
	require.True(t, needsElevation(&fs.PathError{Op: "fork/exec", Err: windows.ERROR_ELEVATION_REQUIRED}))
	if windows.NewLazySystemDLL("ntdll.dll").NewProc("wine_get_version").Find() != nil {
		t.Skip("Windows itself would ask for permission on the screen")
	}
	requireWaits(t, runElevated)
}
