package settings_test

import (
	"os"
	"packwright/app/home"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/pace"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

const fixtures = "testdata/format1"

func clean(tb testing.TB) string {
	data, err := os.ReadFile(filepath.Join(fixtures, "settings.json"))
	require.NoError(tb, err)
	return strings.ReplaceAll(string(data), "\r", "")
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

func TestFormsThatMeanTheCleanFile(t *testing.T) {
	text := clean(t)
	with := func(pairs ...string) string {
		changed := strings.NewReplacer(pairs...).Replace(text)
		require.NotEqual(t, text, changed)
		return changed
	}
	for name, form := range map[string]string{
		"clean":           text,
		"mark":            "\uFEFF" + text,
		"UTF-16":          encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
		"bare UTF-16":     encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
		"code page":       encode(t, charmap.Windows1252, text),
		"CRLF":            with("\n", "\r\n"),
		"comments":        with("4.15,", "4.15, // trip\n /* recovery */") + "// end",
		"trailing commas": with(": 9", ": 9,", "12 }", "12, },"),
		"letter case": with("over_voltage_v", "Over_Voltage_V", "multipoint", "MULTIPOINT", "tinyafe", "TinyAFE",
			"settings", "Settings"),
		"full width":     with("tinyafe", "ｔｉｎｙａｆｅ", "multipoint", "ｍultipoint"),
		"quoted":         with("4.15", `"4.15"`, "true", `"On"`, `"format": 1`, `"format": "1"`),
		"comma and unit": with("4.15", `"4,15"`, "4.05", `"4.05 V"`),
		"float noise":    with("4.05", "4.050000000000001"),
	} {
		file, err := settings.Parse([]byte(form))
		require.NoError(t, err, name)
		require.NoError(t, file.Check(false), name)
		require.Equal(t, "Front box, 25 °C", file.Note, name)
		require.Equal(t, name == "code page", file.NoteGuessed, name)
		require.Equal(t, protocol.Values{
			"over_voltage_v": 415, "over_voltage_recovery_v": 405, "discharge_under_temperature_c": -18,
			"temperature_sensor_type": 1, "continuous_balancing": 1, "input_high_v": 9, "cells_in_series": 12,
		}, file.For(3), name)
	}
}

func TestRefusalsNameThePlaceAndTheCause(t *testing.T) {
	text := clean(t)
	for _, c := range [][3]string{
		{"over_voltage_v", "over_voltge_v", `line 6: over_voltge_v: unknown key; the nearest is "over_voltage_v"`},
		{
			"over_voltage_recovery_v", "OVER_VOLTAGE_V",
			"line 7: over_voltage_v: the key is given twice, first on line 6",
		},
		{"4.15", `""`, "line 6: over_voltage_v: the value is empty"},
		{"4.15", "null", "line 6: over_voltage_v: the value is empty"},
		{"4.15", "4.155", "use 4.15 V or 4.16 V"},
		{"4.15", "4150", "line 6: over_voltage_v: 4150.00 V looks like millivolts"},
		{": 9", ": 9000", "input_high_v: 9000 V looks like millivolts"},
		{"4.15", "4,15", "line 6"},
		{"4.15", "[[4.15]]", "nested deeper"},
		{"4.15", strings.Repeat("[", 5000), "nested deeper"},
		{"Front", strings.Repeat(" ", 1<<20), "over 1 MB"},
		{"4.15", "4.6", "over_voltage_v: 4.60 V is out of range"},
		{"4.15", "4", "over_voltage_recovery_v (4.05 V) must not be above over_voltage_v (4.00 V)"},
		{
			`"cells_in_series": 12`, `"over_voltage_v": 4`,
			"module 3: over_voltage_recovery_v (4.05 V) must not be above",
		},
		{`"multipoint"`, "7", "7 is not a choice; use one of ntc, multipoint"},
		{`"format": 1`, `"format": 2`, "newer than this Packwright"},
		{`"family"`, `"famly"`, `the nearest is "family"`},
		{`"3"`, `"21"`, "use 1 to 20"},
		{"Front box, 25 °C", "\xB0\\q", "save it as UTF-8"},
		{text, "", "the file is empty"},
	} {
		file, err := settings.Parse([]byte(strings.Replace(text, c[0], c[1], 1)))
		if err == nil {
			err = file.Check(false)
		}
		require.ErrorContains(t, err, c[2])
	}
}

func TestAKeyTypedAsItsLabelReadsLeadsToTheTripAndNotTheAlarm(t *testing.T) {
	_, err := settings.ParseAssignments(pace.Family(), []string{"cell_over_voltage_trip_v=3.6"})
	require.ErrorContains(t, err, `the nearest is "cell_over_voltage_v"`)
}

func TestSavedFileIsJudgedByItsBoards(t *testing.T) {
	var boards []settings.Board
	for i, pair := range [][2]protocol.Raw{{420, 410}, {400, 390}, {400, 395}} {
		boards = append(boards, settings.Board{
			ID: protocol.ID(i + 1), Values: protocol.Values{
				"over_voltage_v":          pair[0],
				"over_voltage_recovery_v": pair[1],
			},
		})
	}
	require.NoError(t, settings.FileOf(tinyafe.Family(), boards, "").Check(false))
	boards[0].Values["over_voltage_v"] = 400
	require.ErrorContains(t, settings.FileOf(tinyafe.Family(), boards, "").Check(false),
		"module 1: over_voltage_recovery_v")
}

func TestFormat1BackupAndJournalOpen(t *testing.T) {
	backups, err := settings.Backups(home.Dir(fixtures), tinyafe.Family(), 9)
	require.NoError(t, err)
	require.Len(t, backups, 1)
	require.Equal(t, []protocol.ID{1, 2}, backups[0].IDs())
	require.Len(t, backups[0].Shared, 20)
	require.EqualValues(t, 3600, backups[0].Shared["balancing_threshold_v"])
	last, err := settings.LastWrite(home.Dir(fixtures))
	require.NoError(t, err)
	require.Equal(t, filepath.Base(backups[0].Path), last.Backup)
	require.Equal(t, backups[0].Serials[2], last.Boards[1].Serial)
	require.Equal(t, "Allowed imbalance from 15 mV to 20 mV", last.Boards[1].Changes[1].Describe(tinyafe.Family()))
}

func TestPublishedSchemasAreCurrent(t *testing.T) {
	for _, family := range families.All() {
		if settings.Supported(family) == nil {
			published, err := os.ReadFile(filepath.Join("..", "..", "docs", "schema", family.Name+".schema.json"))
			require.NoError(t, err)
			require.JSONEq(t, string(settings.Schema(family)), string(published))
		}
	}
}

func TestDraftLiesOverTheFile(t *testing.T) {
	file, err := settings.Parse([]byte(clean(t)))
	require.NoError(t, err)
	draft := settings.Draft{Family: file.Family, File: &file}
	board := settings.Board{ID: 3, Values: protocol.Values{"over_voltage_v": 420}}
	s, _ := file.Family.Setting("over_voltage_v")
	require.Equal(t, settings.Field{Text: "4.15", Edited: true}, draft.Field(s, board))
	draft.Edit(s, board, "4,6")
	require.ErrorContains(t, draft.Field(s, board).Err, "out of range")
	draft.Edit(s, board, "4,18")
	merged, err := draft.Over(settings.File{})
	require.NoError(t, err)
	require.EqualValues(t, 418, merged.For(3)["over_voltage_v"])
	require.EqualValues(t, 12, merged.For(3)["cells_in_series"])
	draft.Edit(s, board, "4.15 V")
	require.Zero(t, draft.Edits())
}

// FuzzFile wants whatever opens to open the same once it is saved.
func FuzzFile(f *testing.F) {
	f.Add([]byte(clean(f)))
	f.Add([]byte(`{"format":"1","family":"PACE","saved_at":"2026-01-31T14:05:00+01:00",
		"serial_numbers":{"1":"A"},/**/"settings":{},}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := settings.Parse(data)
		if err != nil {
			return
		}
		_ = file.Check(false) // it must not panic
		again, err := settings.Parse(file.Encode())
		require.NoError(t, err)
		require.Equal(t, string(file.Encode()), string(again.Encode()))
	})
}

// FuzzTypedValue wants a value that is taken to mean the same when it is shown and typed again.
func FuzzTypedValue(f *testing.F) {
	for _, text := range []string{"4,15 V", "−18 °C", "Multipoint", "yes", "1e3", "3.805"} {
		f.Add(text)
	}
	all := families.All()
	f.Fuzz(func(t *testing.T, text string) {
		for _, family := range all {
			for _, s := range family.Settings {
				if value, err := settings.ParseValue(s, text); err == nil {
					again, err := settings.ParseValue(s, s.Format(value))
					require.NoError(t, err)
					require.Equal(t, value, again)
				}
			}
		}
	})
}

func TestHalfACharacterIsNoBackslash(t *testing.T) {
	note := encode(t, japanese.ShiftJIS, "表")
	file, err := settings.Parse([]byte(`{"format": 1, "family": "tinyafe", "note": "` + note + `",
		"settings": {"over_voltage_v": 4.15}}`))
	require.NoError(t, err)
	require.Equal(t, "表", file.Note)
	require.EqualValues(t, 415, file.Shared["over_voltage_v"])
}
