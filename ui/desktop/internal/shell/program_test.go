package shell

import (
	"log"
	"packwright/app/home"
	"packwright/app/prefs"
	"packwright/internal/app/filelock"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

func TestRememberingDoesNotWaitForAnotherProgram(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := home.Dir(t.TempDir())
		program := newProgram(Config{Home: dir, Log: log.New(t.Output(), "", 0)})
		err := filelock.With(dir.Preferences(), func() error {
			start := time.Now()
			program.Remember(func(p *prefs.Prefs) { p.Theme = "light" })
			program.Remember(func(p *prefs.Prefs) { p.Theme = "dark" })
			require.Zero(t, time.Since(start))
			require.Equal(t, "dark", program.Prefs().Theme)
			time.Sleep(time.Second)
			return nil
		})
		require.NoError(t, err)

		program.AwaitPrefs()
		saved, err := prefs.Load(dir)
		require.NoError(t, err)
		require.Equal(t, "dark", saved.Theme)
	})
}
