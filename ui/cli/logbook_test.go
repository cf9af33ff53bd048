package cli_test

import (
	"encoding/json"
	"fmt"
	"os"
	"packwright/app/inspect"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"packwright/ui/cli"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// lettered makes a module whose serial number begins with a letter's code and its ID.
func lettered(letter byte, id protocol.ID) *tinyafe.Module {
	m := tinyafe.NewModule(id)
	m.Serial[0], m.Serial[1] = letter, byte(id)
	return m
}

// letteredPack has a module for each letter.
func letteredPack(letters string) []*tinyafe.Module {
	var modules []*tinyafe.Module
	for i, letter := range []byte(letters) {
		modules = append(modules, lettered(letter, protocol.ID(i+1)))
	}
	return modules
}

// comeBack connects modules, an hour later.
func (s *shell) comeBack(modules ...*tinyafe.Module) {
	time.Sleep(time.Hour)
	s.Line.Swap(&tinyafe.Network{Modules: modules})
}

// sinceLastVisit inspects, and gives the logbook's findings as "check severity id cells".
func (s *shell) sinceLastVisit(status int, flags string) []string {
	s.t.Helper()
	s.run(status, "inspect --json "+flags)
	var result struct{ Findings []inspect.Finding }
	require.NoError(s.t, json.Unmarshal([]byte(s.out), &result))
	var found []string
	for _, f := range result.Findings {
		switch f.Check {
		case inspect.MissingID, inspect.BoardReplaced, inspect.SettingsChanged, inspect.CellDrift:
			found = append(found, fmt.Sprint(f.Check, " ", f.Severity, " ", *f.ID, " ", f.Cells))
		}
	}
	return found
}

func TestAMissingTopModuleFailsUntilTheUserSaysOtherwise(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a := letteredPack("aaaa")
		s.comeBack(a...)
		assert.Equal(t, []string{"missing_id fail 5 []"}, s.sinceLastVisit(1, "--boards 5"))
		assert.Empty(t, s.sinceLastVisit(0, "--boards 4"))
		s.comeBack(a[:3]...)
		for range 2 {
			assert.Equal(t, []string{"missing_id fail 4 []"}, s.sinceLastVisit(1, ""))
			assert.Empty(t, s.sinceLastVisit(0, "--id 2"))
		}
		s.comeBack(a[0], a[2], a[3])
		assert.Equal(t, []string{"missing_id fail 2 []"}, s.sinceLastVisit(1, ""), "a gap is named once")
		s.comeBack(a[:3]...)
		assert.Empty(t, s.sinceLastVisit(0, "--boards 3"))
		assert.Empty(t, s.sinceLastVisit(0, ""))
		s.run(0, "packs --json")
		assert.Equal(t, "3", s.at("packs", 0, "boards"))
		assert.Equal(t, "9", s.at("packs", 0, "visits"))
		s.run(2, "inspect --boards 21")
		s.run(2, "inspect --boards 0")
		assert.Zero(t, s.changes())
	})
}

func TestCellDrift(t *testing.T) {
	const warning, note = "cell_drift warn 2 [5]", "cell_drift info 2 [5]"
	for _, c := range []struct {
		then, now, sunk protocol.Millivolts
		flags, want     string
	}{
		{3700, 3700, 30, "", warning},
		{3700, 3800, 20, "", warning},
		{3700, 3700, 19, "", ""},
		{3700, 3700, -30, "", ""},
		{3700, 3801, 30, "", note},
		{3300, 3300, 30, "", note},
		{3300, 3300, 30, "--chemistry nmc", warning},
		{3450, 3450, 30, "--chemistry lfp", warning},
	} {
		withShell(t, func(t *testing.T, s *shell) {
			a := letteredPack("aa")
			level := func(mv protocol.Millivolts) {
				for _, m := range a {
					for i := range m.Cells {
						m.Cells[i] = mv
					}
				}
			}
			level(c.then)
			s.comeBack(a...)
			s.sinceLastVisit(0, c.flags)
			s.sinceLastVisit(0, "--id 1") // module 2 is still held against the visit before
			level(c.now)
			a[1].Cells[4] -= c.sunk
			s.comeBack(a...)
			assert.Equal(t, c.want, strings.Join(s.sinceLastVisit(0, c.flags), "; "), "%+v", c)
		})
	}
}

func TestSettingsChangedUnlessTheJournalExplainsIt(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a := letteredPack("aaa")
		s.comeBack(a...)
		s.sinceLastVisit(0, "")
		s.run(0, "settings set allowed_imbalance_mv=20 --id all --yes")
		s.Line.Touch(func() { a[2].Settings[imbalance] = 30 })
		assert.Equal(t, []string{"settings_changed warn 3 []"}, s.sinceLastVisit(0, "--report FILE"))
		page, err := os.ReadFile(s.file())
		require.NoError(t, err)
		assert.Contains(t, string(page), "<td>15 mV</td><td>20 mV; 30 mV on module 3</td>", "as found, and as left")
		assert.Contains(t, string(page), "Since the last visit")

		s.run(0, "packs --json")
		var name string
		require.NoError(t, json.Unmarshal([]byte(s.at("packs", 0, "name")), &name))
		s.runArgs(0, "packs", name, "--report", s.file())
		again, err := os.ReadFile(s.file())
		require.NoError(t, err)
		assert.Equal(t, string(page), string(again), "the logbook makes the same report")
	})
}

func TestAModuleFromAnotherPackDoesNotBringItsPackAlong(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a, b := letteredPack("aaa"), letteredPack("bbb")
		s.comeBack(a...)
		s.sinceLastVisit(0, "--pack A")
		s.comeBack(b...)
		s.sinceLastVisit(0, "--pack B")
		a[1].Cells[0] -= 40
		s.comeBack(b[0], a[1], b[2])
		assert.Equal(t, []string{"board_replaced info 2 []"}, s.sinceLastVisit(0, "--id 2"))
		assert.Equal(t, `"B"`, s.at("pack"))
	})
}

func TestAPackOutlivesAModulesTurnOnTheBench(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a := letteredPack("aaa")
		s.comeBack(a...)
		s.sinceLastVisit(0, "--pack W")
		s.comeBack(a[0])
		s.sinceLastVisit(0, "--boards 1")
		assert.Contains(t, s.err, `Module 1 was last seen in "W"`)
		s.comeBack(a[:2]...)
		assert.Equal(t, []string{"missing_id fail 3 []"}, s.sinceLastVisit(1, ""))
		assert.Equal(t, `"W"`, s.at("pack"))
	})
}

func TestAMendedGapDoesNotMakeUpForASilentTopModule(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a := letteredPack("aaaaaa")
		s.comeBack(a[0], a[1], a[2], a[4], a[5])
		require.Equal(t, []string{"missing_id fail 4 []"}, s.sinceLastVisit(1, ""))
		s.comeBack(a[0], a[1], a[2], a[4])
		require.Equal(t, []string{"missing_id fail 4 []", "missing_id fail 6 []"}, s.sinceLastVisit(1, ""))
		s.comeBack(a[:5]...)
		for range 2 {
			require.Equal(t, []string{"missing_id fail 6 []"}, s.sinceLastVisit(1, ""))
		}
		s.comeBack(a...)
		require.Empty(t, s.sinceLastVisit(0, ""))
	})
}

func TestAFirstVisitMissesAModuleThatWasJustWritten(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		modules := letteredPack("aaa")
		s.comeBack(modules...)
		s.run(0, "settings set over_voltage_v=4.15 --id all --yes")
		s.comeBack(modules[:2]...)
		for range 2 {
			require.Equal(t, []string{"missing_id fail 3 []"}, s.sinceLastVisit(1, ""))
		}
		require.Empty(t, s.sinceLastVisit(0, "--boards 2"))
		require.Empty(t, s.sinceLastVisit(0, ""))
	})
}

func TestAFailedWriteIsNoFindingOnceItIsUndone(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		modules := letteredPack("aa")
		modules[1].Forgets = []uint16{114}
		s.comeBack(modules...)
		s.run(2, "settings set allowed_imbalance_mv=20 --id all --yes")
		s.run(0, "inspect --json")
		require.Contains(t, s.out, "failed_write")
		s.run(0, "settings undo --yes")
		s.run(0, "inspect --json")
		require.NotContains(t, s.out, "failed_write")
	})
}

func TestBoardsWithNoSerialNumberGoByTheirName(t *testing.T) {
	withEqualizer(t, func(t *testing.T, s *shell) {
		for _, c := range []struct {
			flags    string
			compared bool
		}{{"--pack Shed", false}, {"", false}, {"--pack Barn", false}, {"--pack shed", true}} {
			s.runAny("inspect --json --family equalizer " + c.flags)
			assert.Equal(t, c.compared, s.at("last_visit") != "null", c.flags)
		}
	})
}

func TestTroubleWithTheLogbookLeavesTheResult(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		folder := filepath.Join(string(s.Home), "logbook")
		require.NoError(t, os.WriteFile(folder, nil, 0o666))
		assert.Equal(t, []string{"missing_id fail 3 []"}, s.sinceLastVisit(1, "--boards 3"))
		assert.Contains(t, s.err, "Warning")
		require.NoError(t, os.Remove(folder))

		s.sinceLastVisit(0, "--pack A")
		s.sinceLastVisit(0, "")
		files, err := filepath.Glob(filepath.Join(folder, "*", "00002-visit-*"))
		require.NoError(t, err)
		require.NoError(t, os.Truncate(files[0], 100))
		s.Line.Touch(func() { s.modules[0].Cells[0] -= 30 })
		assert.Equal(t, []string{"cell_drift warn 1 [1]"}, s.sinceLastVisit(0, ""))
		assert.Contains(t, s.err, files[0]+" is damaged")
		s.run(0, "packs A --json")
		assert.Contains(t, s.err, files[0])
		assert.Equal(t, "3", s.at("visits", 1, "visit"))
	})
}

func TestTheDemoHasAPastOfItsOwn(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.runAny("inspect --demo --json")
		for _, check := range []string{"cell_drift", "board_replaced", "settings_changed"} {
			assert.Contains(t, s.out, check)
		}
		s.runAny("inspect --demo")
		assert.Contains(t, s.out, "WARN  Module 3, cell 15: The cell has sunk", "at every inspection")
		s.run(0, "replace --demo --id 7 --yes --json")
		assert.Equal(t, `"logbook"`, s.at("source"))
		s.run(0, "packs --demo --json")
		assert.Equal(t, "6", s.at("packs", 0, "visits"))
		s.run(0, "packs --json")
		assert.Equal(t, "[]", s.at("packs"))
	})
}

// runArgs is run for arguments with spaces. A negative status stands for any verdict.
func (s *shell) runArgs(status int, args ...string) {
	s.t.Helper()
	var out, err strings.Builder
	got := cli.Run(s.t.Context(), args, cli.Env{Out: &out, Err: &err, Ports: s.Bench, Home: s.Home, Version: "9.9"})
	s.out, s.err = out.String(), err.String()
	require.True(s.t, got == status || status < 0 && got < 2, "%v gave %d\n%s", args, got, s.err)
}

// runAny runs an inspection, whatever its verdict.
func (s *shell) runAny(line string) { s.runArgs(-1, strings.Fields(line)...) }
