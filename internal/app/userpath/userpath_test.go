package userpath

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWindowsNames(t *testing.T) {
	for _, path := range []string{
		`pack.csv`, `C:\Users\Jürgen\Site 12.03.2026.csv`, `c:/logs/a.csv`, `D:a.csv`, `..\.\a.csv`, `.hidden`,
		`\\server\share\a.csv`, `\\?\C:\long\a.csv`, `\\?\UNC\server\share\a.csv`, `\\.\pipe\readings`,
		`null.csv`, `COM10.csv`, `console.json`, `aux battery.csv`, `my.con`,
	} {
		assert.NoError(t, checkWindowsName(path), path)
	}
	for path, want := range map[string]string{
		`pack 14:05.csv`:     `try "pack 14-05.csv"`,
		`C:\14:05\pack.csv`:  `try "14-05"`,
		`C:\a.csv::$DATA`:    "colon",
		`NUL`:                "NUL is a device",
		`C:\logs\nul.csv`:    "NUL is a device",
		`logs/Com3 .old.csv`: "COM3 is a device",
		`C:aux`:              "AUX is a device",
		`LPT²`:               "is a device",
		`conout$`:            "is a device",
		`\\.\COM12`:          "is a device",
		`//./PhysicalDrive0`: "is a device",
		`pack.csv.`:          `try "pack.csv"`,
		`logs \pack.csv`:     `try "logs"`,
		`why?.csv`:           `'?'`,
		`Rear <box>.html`:    `'<'`,
		"a\tb.csv":           `'\t'`,
	} {
		assert.ErrorContains(t, checkWindowsName(path), want, path)
	}
}

func TestWithExtension(t *testing.T) {
	for _, c := range [][3]string{
		{"Site 12.03.2026", ".csv", "Site 12.03.2026.csv"},
		{"St. Mary", ".html", "St. Mary.html"},
		{"Acme Ltd.", ".json", "Acme Ltd.json"},
		{"pack", ".json", "pack.json"},
		{"pack.json", ".html", "pack.json.html"},
		{"PACK.CSV", ".csv", "PACK.CSV"},
		{"pack.htm", ".html", "pack.htm"},
	} {
		assert.Equal(t, c[2], WithExtension(c[0], c[1]))
	}
}

func TestExpandAndTyped(t *testing.T) {
	home, folder := t.TempDir(), t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	assert.Equal(t, filepath.Join(home, "r.html"), Expand("~/r.html"))
	assert.Equal(t, "~draft.csv", Expand("~draft.csv"))
	assert.Equal(t, filepath.Join(home, "r.html"), Typed(` "~/r.html" `, folder))
	assert.Equal(t, filepath.Join(folder, "r.html"), Typed("r.html", folder))
	assert.Equal(t, filepath.Join(home, "r.html"), Typed(filepath.Join(home, "r.html"), folder))
}

func TestToSaveChangesNothingAndSaysWhatIsWrong(t *testing.T) {
	folder := t.TempDir()
	old, locked := filepath.Join(folder, "old.csv"), filepath.Join(folder, "locked.csv")
	require.NoError(t, os.WriteFile(old, []byte("old"), 0o666))
	require.NoError(t, os.WriteFile(locked, nil, 0o444))
	for _, path := range []string{old, filepath.Join(folder, "new.csv")} {
		got, err := ToSave(path)
		require.NoError(t, err)
		assert.Equal(t, path, got)
	}
	for path, want := range map[string]string{
		"":                                   "empty",
		folder:                               "that is a folder",
		folder + "/new/":                     "that is a folder",
		locked:                               "read-only",
		os.DevNull:                           "device",
		filepath.Join(folder, "no", "a.csv"): "there is no folder",
		filepath.Join(old, "a.csv"):          "there is no folder",
	} {
		_, err := ToSave(path)
		assert.ErrorContains(t, err, want, path)
	}
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, entries, 2)
	data, err := os.ReadFile(old)
	require.NoError(t, err)
	assert.Equal(t, "old", string(data))
}

func TestOnlyUnixRecordsToADevice(t *testing.T) {
	_, err := ToRecord(os.DevNull)
	assert.Equal(t, runtime.GOOS == "windows", err != nil, err)
}

func TestToOpen(t *testing.T) {
	_, err := ToOpen(t.TempDir())
	assert.ErrorContains(t, err, "that is a folder")
	_, err = ToOpen(filepath.Join(t.TempDir(), "a.json"))
	assert.ErrorIs(t, err, os.ErrNotExist)
}
