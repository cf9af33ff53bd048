package prefs

import (
	"os"
	"packwright/app/home"
	"packwright/protocol"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFormat1Opens(t *testing.T) {
	p, err := Load("testdata/format1")
	require.NoError(t, err)
	require.Equal(t, Prefs{
		Format: 1, LastPort: "COM7", LastFamily: "tinyafe", Excluded: []string{"usb:0403:6001:A1"}, Width: 1366,
		CellLimits: map[string][2]protocol.Millivolts{"lfp": {2500, 3650}},
	}, p)
}

func TestUpdateKeepsWhatAnEditorSaved(t *testing.T) {
	dir := home.Dir(t.TempDir())
	require.NoError(t, os.WriteFile(dir.Preferences(), []byte("\uFEFF"+`{"format":1,"theme":"dark"}`), 0o600))
	require.NoError(t, Update(dir, func(p *Prefs) { p.SetExcluded("COM1", true) }))
	p, err := Load(dir)
	require.NoError(t, err)
	require.Equal(t, Prefs{Format: 1, Theme: "dark", Excluded: []string{"COM1"}}, p)
}

func TestUnreadableFileIsLeftAlone(t *testing.T) {
	for _, text := range []string{`{"format":2}`, `{"theme":`} {
		dir := home.Dir(t.TempDir())
		require.NoError(t, os.WriteFile(dir.Preferences(), []byte(text), 0o600))
		require.ErrorContains(t, Update(dir, func(*Prefs) {}), "mend or delete it")
		data, err := os.ReadFile(dir.Preferences())
		require.NoError(t, err)
		require.Equal(t, text, string(data))
	}
}
