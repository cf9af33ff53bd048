package cli_test

import (
	"os"
	"packwright/protocol"
	"packwright/protocol/port"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestABusyPortMayHoldAPackAndAMissingOneCannot(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.Bench.Plug("ttyB", sim.NewLine(s.Family.Line, stack(1, 1)))
		s.refusals = map[string]error{"ttyB": port.ErrBusy}
		s.run(2, setImbalance+"20 --id all")
		require.Regexp(t, "may be packs on ttyA and ttyB(.|\n)*ttyB is busy", s.err)
		require.Zero(t, s.changes())

		s.refusals["ttyB"] = port.ErrMissing
		s.run(0, setImbalance+"20 --id all")
		s.refusals["ttyB"] = port.ErrBusy
		s.run(0, undo) // the journal's very last write was to this pack
		require.Equal(t, []int16{15, 15}, imbalances(s.modules))
	})
}

func TestAChangeFindsASecondPackOfAnotherFamilyAtAnUnusualID(t *testing.T) {
	withEqualizer(t, func(t *testing.T, s *shell) {
		lone := &tinyafe.Network{Modules: []*tinyafe.Module{tinyafe.NewModule(17)}}
		s.Bench.Plug("ttyB", sim.NewLine(tinyafe.Family().Line, lone))
		s.run(2, "settings set balancing_difference_mv=20 --id all --yes")
		require.Contains(t, s.err, "packs on ttyA and ttyB")
	})
}

func TestABoardWithNoSerialNumberIsHeldToItsPort(t *testing.T) {
	withEqualizer(t, func(t *testing.T, s *shell) {
		s.run(0, "settings set balancing_difference_mv=20 --id 1 --yes --json")
		s.keepBackup()
		s.Bench.Pull("ttyA")
		s.Bench.Plug("ttyB", s.Line)

		s.run(2, undo)
		require.Contains(t, s.err, "the write was on ttyA, not ttyB")
		s.run(2, "settings apply FILE --id all --yes")
		require.Contains(t, s.err, "the backup was made on ttyA, not ttyB")
		s.run(1, "settings diff FILE")
		s.run(0, undo+" --force")
		s.run(0, "settings diff FILE")
	})
}

func TestABackupDoubtsABoardWithNoSerialNumberThatHoldsSomethingElse(t *testing.T) {
	withEqualizer(t, func(t *testing.T, s *shell) {
		s.run(0, "settings set balancing_difference_mv=20 --id 1 --yes --json")
		s.keepBackup()
		s.setByHand("max_balancing_current_a", 500)
		s.run(2, "settings apply FILE --id all --yes")
		require.Contains(t, s.err, "no write in the journal explains it")
		s.run(0, "settings apply FILE --id 1 --yes")
		s.run(0, "settings diff FILE")
	})
}

func TestTheLastOfTwoValuesCountsAndIsNamed(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "read --port absent --port ttyA --timeout 1s --timeout 1000ms --id 1 --id 2")
		require.Equal(t, `Note: --port is given twice: "ttyA" counts, and "absent" does not.`+"\n", s.err)
	})
}

func TestAChangeWarnsOfASilentModuleThatTheLogbookKnows(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.Line.Swap(stack(3, 1))
		s.run(0, "inspect")
		s.Line.Swap(stack(2, 1))
		s.run(0, setImbalance+"20 --id all")
		require.Contains(t, s.err, "the logbook has 3 modules for this pack, but nothing answers at ID 3")
		s.run(0, setImbalance+"25 --id 1")
		require.NotContains(t, s.err, "the logbook has")
	})
}

func TestNothingIsSavedOverOurOwnRecords(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, setImbalance+"20 --id all")
		before, err := os.ReadFile(s.Home.Journal())
		require.NoError(t, err)
		for _, command := range []string{"settings save", "inspect --report", "watch --for 1s --overwrite --csv"} {
			for _, name := range []string{s.Home.Journal(), filepath.Join(s.Home.Backups(), "x")} {
				s.run(2, command+" "+name)
				require.Contains(t, s.err, "keeps its own records there")
			}
		}
		after, err := os.ReadFile(s.Home.Journal())
		require.NoError(t, err)
		require.Equal(t, before, after)
	})
}

func TestRaisingTheCellCountWarnsOfCellsThatCannotBeSeen(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.modules[1].Cells = append(s.modules[1].Cells, protocol.Millivolts(3600), 3600)
		s.run(2, "settings set cell_count=6 --id 2 --yes")
		require.Contains(t, s.err, `the nearest is "cells_in_series"`)
		s.run(0, "settings set cells_in_series=6 --id 2 --yes")
		require.Contains(t, s.err, "make sure that 6 cells are wired: while set to 4, it shows no more")
	})
}
