package cli_test

import (
	"os"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReplaceGivesAnInitializingModuleItsPredecessorsSettings(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a, fresh := letteredPack("aaa"), lettered('n', 2)
		a[1].Cells, a[1].Settings[0], a[1].Settings[imbalance] = a[1].Cells[:12], 12, 25
		fresh.Cells, fresh.Firmware = fresh.Cells[:12], 13
		s.comeBack(a...)
		s.run(0, "inspect --pack A")
		s.comeBack(a[0], fresh, a[2])
		s.run(1, "inspect") // the new module's own record must not be taken

		s.run(2, "replace --id 2")
		require.Zero(t, s.changes())
		s.run(0, "replace --id 2 --yes --json")
		assert.Equal(t, a[1].Settings, fresh.Settings)
		assert.Equal(t, `"logbook"`, s.at("source"))
		assert.Contains(t, s.err, "Firmware is 13")
		assert.Equal(t, 1, s.Sent(19), "it synchronizes")
		for _, request := range s.Line.Requests() {
			assert.False(t, request.Frame[1] == 16 && request.Frame[0] != 2, "another module was written")
		}
		s.run(0, "packs A --json")
		assert.Equal(t, `"verified"`, s.at("swaps", 0, "result"))
		s.comeBack(a[0], fresh, a[2]) // its protection has had time to clear
		assert.Empty(t, s.sinceLastVisit(0, ""))

		s.run(0, "settings set allowed_imbalance_mv=40 --id 2 --yes")
		s.run(2, "replace --id 2 --yes")
		assert.EqualValues(t, 40, fresh.Settings[imbalance])
	})
}

func TestReplaceTakesTheNewestRecordOfThisPack(t *testing.T) {
	const write = "settings set allowed_imbalance_mv=21 --id 2 --yes"
	type scene struct {
		*shell
		a, b []*tinyafe.Module
	}
	other := func(s scene, modules ...*tinyafe.Module) {
		s.comeBack(modules...)
		s.run(0, "settings set allowed_imbalance_mv=99 --id 2 --yes")
	}
	for _, c := range []struct {
		about, source string
		want          int16
		before        func(scene)
	}{
		{"no record", "neighbours", 17, func(scene) {}},
		{"only a write", "journal", 21, func(s scene) { s.run(0, write) }},
		{"a write after the visit", "journal", 21, func(s scene) {
			s.run(0, "inspect")
			s.comeBack(s.a...)
			s.run(0, write)
		}},
		{"an undone write", "journal", 25, func(s scene) {
			s.run(0, write)
			s.run(0, "settings undo --yes")
		}},
		{"a visit after the write", "logbook", 22, func(s scene) {
			s.run(0, write)
			s.a[1].Settings[imbalance] = 22
			s.comeBack(s.a...)
			s.run(0, "inspect")
		}},
		{"only a backup", "backup", 25, func(s scene) {
			s.run(0, "settings set sleep_timeout_s=3600 --id all --yes")
			require.NoError(s.t, os.Remove(s.Home.Journal()))
		}},
		{"only another pack's", "neighbours", 17, func(s scene) {
			other(s, s.b...)
			s.run(0, "inspect")
		}},
		{"another pack's is newer", "logbook", 25, func(s scene) {
			s.run(0, "inspect")
			other(s, s.b...)
		}},
		{"the predecessor has gone to another pack", "logbook", 25, func(s scene) {
			s.run(0, "inspect")
			other(s, s.b[0], s.a[1], s.b[2])
		}},
		{"a neighbour was lent to another pack", "logbook", 25, func(s scene) {
			s.run(0, "inspect")
			s.comeBack(s.b...)
			s.run(0, "inspect")
			other(s, s.a[0], s.b[1], s.b[2])
		}},
		{"a dud that was never set up", "logbook", 25, func(s scene) {
			s.run(0, "inspect")
			s.comeBack(s.a[0], lettered('d', 2), s.a[2])
			s.run(0, "inspect")
			s.run(0, "settings set sleep_timeout_s=3600 --id all --yes")
		}},
		{"a short stay with settings of its own", "journal", 21, func(s scene) {
			s.run(0, "inspect")
			s.comeBack(s.a[0], lettered('d', 2), s.a[2])
			s.run(0, write)
		}},
		{"a long stay with the settings that it brought", "logbook", 15, func(s scene) {
			s.run(0, "inspect")
			s.comeBack(s.a[0], lettered('d', 2), s.a[2])
			s.run(0, "inspect")
			time.Sleep(90 * 24 * time.Hour)
			s.comeBack(s.a[0], lettered('d', 2), s.a[2])
			s.run(0, "inspect")
		}},
		{"a damaged visit", "logbook", 25, func(s scene) {
			s.run(0, "inspect")
			s.run(0, "inspect")
			files, _ := filepath.Glob(filepath.Join(string(s.Home), "logbook", "*", "00002-*"))
			require.NoError(s.t, os.Truncate(files[0], 0))
		}},
	} {
		t.Run(c.about, func(t *testing.T) {
			withShell(t, func(t *testing.T, s *shell) {
				a, fresh := letteredPack("aaa"), lettered('n', 2)
				a[0].Settings[imbalance], a[1].Settings[imbalance], a[2].Settings[imbalance] = 17, 25, 17
				s.comeBack(a...)
				c.before(scene{s, a, letteredPack("bbb")})
				s.comeBack(a[0], fresh, a[2])
				s.run(0, "replace --id 2 --yes --json")
				assert.Equal(t, `"`+c.source+`"`, s.at("source"))
				assert.Equal(t, c.want, fresh.Settings[imbalance])
				assert.Equal(t, strings.Contains(c.about, "dud"), strings.Contains(s.err, "A later module"))
				assert.Equal(t, strings.Contains(c.about, "long stay"), strings.Contains(s.err, "was never given"))
			})
		})
	}
}

func TestReplaceOfMostOfAPackGoesByItsName(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		a, now := letteredPack("aaa"), letteredPack("ann")
		s.comeBack(a...)
		s.run(0, "inspect --pack W")
		s.comeBack(a...)
		s.run(0, "settings set allowed_imbalance_mv=21 --id 2,3 --yes")
		s.comeBack(now...)
		s.run(0, "inspect")
		s.run(2, "replace --id 2")
		assert.Contains(t, s.err, `Module 1 was last seen in "W"`)
		s.run(0, "replace --id 2 --pack W --yes")
		s.run(0, "replace --id 3 --yes")
		assert.Equal(t, a[1].Settings, now[1].Settings)
		assert.Equal(t, a[2].Settings, now[2].Settings)
		s.run(0, "packs --json")
		assert.Equal(t, `"W"`, s.at("packs", 0, "name"))
		assert.Equal(t, "2", s.at("packs", 0, "visits"))
	})
}

func TestReplaceTakesFromNeighboursOnlyWhatIsCommon(t *testing.T) {
	for letters, want := range map[string]string{
		"ana": "module 2 keeps its own: Cells in series 16",
		"an":  "Cells in series stays 16",
	} {
		withShell(t, func(t *testing.T, s *shell) {
			a := letteredPack(letters)
			a[0].Cells, a[0].Settings[0] = a[0].Cells[:12], 12
			a[1].Settings[imbalance] = 99
			s.comeBack(a...)
			s.run(0, "replace --id 2 --yes")
			assert.EqualValues(t, 16, a[1].Settings[0])
			assert.Equal(t, a[0].Settings[imbalance], a[1].Settings[imbalance])
			assert.Contains(t, s.err, want)
		})
	}
}

func TestReplaceWithNoNeighbourNeedsThePacksName(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		old, fresh := lettered('a', 1), lettered('n', 1)
		old.Settings[imbalance] = 25
		s.comeBack(old)
		s.run(0, "inspect --pack Bike")
		s.comeBack(letteredPack("bbb")...)
		s.run(2, "replace --id 1 --pack Bike --yes")
		s.comeBack(fresh)
		for _, flags := range []string{"--id 1", "--id 1 --pack Car", "--id all", "--id 1,2", ""} {
			s.run(2, "replace --yes "+flags)
		}
		require.Zero(t, s.changes())
		s.run(0, "replace --id 1 --pack bike --yes")
		assert.Equal(t, old.Settings, fresh.Settings)
		assert.Equal(t, []string{"board_replaced info 1 []"}, s.sinceLastVisit(0, ""))
	})
}

func TestReplaceRefusesToGuessBetweenTwoAdapters(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.Bench.Plug("ttyB", sim.NewLine(s.Family.Line, &tinyafe.Network{Modules: letteredPack("bb")}))
		s.run(2, "replace --id 2 --yes")
		assert.Contains(t, s.err, "ttyA")
		assert.Contains(t, s.err, "ttyB")
		assert.Zero(t, s.changes())
	})
}
