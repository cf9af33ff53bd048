package cli

import (
	"io"
	"packwright/app/home"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
)

func TestStaysAwakeForARecordingAndAWrite(t *testing.T) {
	for _, c := range []struct {
		args  []string
		holds int
	}{
		{[]string{"read"}, 0},
		{[]string{"watch", "--for", "2s"}, 0},
		{[]string{"watch", "--for", "2s", "--csv", filepath.Join(t.TempDir(), "a.csv")}, 1},
		{[]string{"settings", "set", "over_voltage_v=4.21", "--id", "1", "--yes"}, 1},
	} {
		synctest.Test(t, func(t *testing.T) {
			var said strings.Builder
			holds, releases := 0, 0
			status := Run(t.Context(), append(c.args, "--demo"), Env{
				Out: io.Discard, Err: &said, Home: home.Dir(t.TempDir()),
				KeepAwake: func() func() {
					holds++
					return func() { releases++ }
				},
			})
			assert.Equal(t, statusDone, status, said.String())
			assert.Equal(t, c.holds, holds, c.args)
			assert.Equal(t, holds, releases, c.args)
		})
	}
}
