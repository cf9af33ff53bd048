package settings_test

import (
	"fmt"
	"os"
	"os/exec"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/app/prefs"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestProgramsThatShareAFolderLoseNothing(t *testing.T) {
	const programs, saves, sharedFolder = 3, 10, "PACKWRIGHT_TEST_SHARED_FOLDER"
	family := tinyafe.Family()
	if dir := home.Dir(os.Getenv(sharedFolder)); dir != "" {
		for n := range saves {
			name := fmt.Sprint(os.Getpid(), "-", n)
			board := settings.Board{ID: 1, Identity: protocol.Identity{Serial: name}}
			_, err := settings.SaveBackup(dir, family, []settings.Board{board}, "a write")
			require.NoError(t, err)
			require.NoError(t, journal.Append(dir, journal.New(journal.Write, family, name)))
			require.NoError(t, prefs.Update(dir, func(p *prefs.Prefs) { p.SetExcluded(name, true) }))
		}
		return
	}

	dir := home.Dir(t.TempDir())
	self, err := os.Executable()
	require.NoError(t, err)
	var running []*exec.Cmd
	for range programs {
		program := exec.CommandContext(t.Context(), self, "-test.run=^"+t.Name()+"$")
		program.Env = append(os.Environ(), sharedFolder+"="+string(dir))
		require.NoError(t, program.Start())
		running = append(running, program)
	}
	for _, program := range running {
		require.NoError(t, program.Wait())
	}
	backups, err := settings.Backups(dir, family, 1000)
	require.NoError(t, err)
	require.Len(t, backups, programs*saves)
	entries, err := journal.Read(dir)
	require.NoError(t, err)
	require.Len(t, entries, programs*saves)
	kept, err := prefs.Load(dir)
	require.NoError(t, err)
	require.Len(t, kept.Excluded, programs*saves)
}
