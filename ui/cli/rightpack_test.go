package cli_test

import (
	"context"
	"encoding/json"
	"os"
	"packwright/app/packtest"
	"packwright/app/prefs"
	"packwright/protocol"
	"packwright/protocol/equalizer"
	"packwright/protocol/pace"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const (
	setImbalance = "settings set --yes allowed_imbalance_mv="
	undo         = "settings undo --yes"
)

// stack gives modules whose serial numbers differ from those of any stack with another mark.
func stack(modules int, mark byte) *tinyafe.Network {
	network := tinyafe.NewNetwork(modules)
	for _, m := range network.Modules {
		m.Serial[0] = mark
	}
	return network
}

func imbalances(modules []*tinyafe.Module) (all []int16) {
	for _, m := range modules {
		all = append(all, m.Settings[imbalance])
	}
	return all
}

func (s *shell) backup() string {
	var path string
	require.NoError(s.t, json.Unmarshal([]byte(s.at("backup")), &path))
	return path
}

// keepBackup makes FILE a copy of the backup that the last command made.
func (s *shell) keepBackup() {
	data, err := os.ReadFile(s.backup())
	require.NoError(s.t, err)
	require.NoError(s.t, os.WriteFile(s.file(), data, 0o600))
}

func TestAChangeOnAutoIsRefusedBetweenTwoPacks(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "settings save FILE")
		other := stack(2, 1)
		line := sim.NewLine(s.Family.Line, other)
		s.Bench.Plug("ttyB", line)
		for _, command := range []string{
			setImbalance + "20", "settings apply FILE", "control restart", "firmware begin",
		} {
			s.run(2, command+" --id all --yes")
			require.Regexp(t, "packs on ttyA and ttyB(.|\n)*--port", s.err)
		}
		require.Zero(t, s.changes())
		for _, command := range []string{"read", "inspect", "settings get", "firmware versions"} {
			s.run(0, command)
			require.Contains(t, s.err, "There is another pack on tty")
		}

		s.run(0, setImbalance+"20 --id all --port ttyB")
		// The inspection on Auto may have entered either pack in the logbook.
		const pack = `(Tiny AFE pack|pack "Tiny AFE \w+")`
		require.Regexp(t, `This is the `+pack+` on ttyB \(module 1 has serial number 01`, s.err)
		s.run(0, undo)
		require.Equal(t, []int16{15, 15}, imbalances(other.Modules))

		s.run(0, "firmware begin --id all --port ttyB")
		line.Touch(func() { other.Modules[0].Settings[imbalance] = 99 })
		s.run(0, "firmware finish --yes")
		require.Equal(t, []int16{15, 15}, imbalances(other.Modules))
		require.Zero(t, s.changes())
	})
}

func TestUndoTakesTheLastWriteToThisPack(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		here, elsewhere := stack(3, 1), stack(3, 2)
		s.Line.Swap(here)
		s.run(0, setImbalance+"20 --id all")
		here.Modules[2].Forgets = []uint16{101}
		s.run(2, "settings set over_voltage_v=4.18 --id 3 --yes")
		s.run(0, "set-id --port ttyA --from 3 --to 4 --yes")
		s.Line.Swap(elsewhere)
		s.run(2, undo)
		require.Contains(t, s.err, "was to a different pack")
		s.run(0, setImbalance+"30 --id all")

		s.Line.Swap(here)
		here.Modules[1].Serial[1]++
		s.run(0, undo)
		require.Contains(t, s.err, "failed and changed nothing, so it is passed over")
		require.Contains(t, s.err, "module 2: replaced since")
		require.Equal(t, []int16{15, 20, 15}, imbalances(here.Modules))
		s.run(2, undo)
		require.Contains(t, s.err, "there is no write to undo on this pack")
	})
}

func TestUndoRefusesWhatHasChangedSince(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, setImbalance+"20 --id all")
		s.modules[0].Settings[imbalance] = 44
		s.modules[1].Settings[1] = 425 // not part of the write
		s.run(2, undo)
		require.Contains(t, s.err, "module 1: allowed_imbalance_mv holds 44 mV, not the 20 mV that the write of")
		require.Equal(t, []int16{44, 20}, imbalances(s.modules))
		s.run(0, undo+" --force")
		require.Equal(t, []int16{15, 15}, imbalances(s.modules))
		require.EqualValues(t, 425, s.modules[1].Settings[1])
	})
}

func TestUndoDoesNotPassOverASilentModule(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, setImbalance+"20 --id 1")
		s.run(0, setImbalance+"30 --id 2")
		s.Line.Swap(&tinyafe.Network{Modules: s.modules[:1]})
		s.run(2, undo)
		require.Contains(t, s.err, "module 2: it cannot be reached")
		require.Equal(t, []int16{20, 30}, imbalances(s.modules))
	})
}

// meddler changes a setting of its first module when that is next written.
type meddler struct {
	*tinyafe.Network
	done bool
}

func (m *meddler) Serve(heard []byte, now time.Time) (int, []byte) {
	if len(heard) > 1 && heard[1] == 16 && !m.done {
		m.Modules[0].Settings[1], m.done = 425, true
	}
	return m.Network.Serve(heard, now)
}

func TestAFailedUndoIsRepeatedAgainstItsBackup(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, setImbalance+"20 --id 1")
		s.Line.Swap(&meddler{Network: &tinyafe.Network{Modules: s.modules}})
		s.run(2, undo)
		require.Contains(t, s.out, "holds 4.25 V, not 4.20 V")
		s.run(0, undo)
		require.Equal(t, "module 1: verified\n", s.out)
		require.EqualValues(t, 420, s.modules[0].Settings[1])
	})
}

// setByHand changes a setting as another tool would, leaving nothing in the journal.
func (s *shell) setByHand(key protocol.Key, value protocol.Raw) {
	conn := s.Connect(s.t)
	defer conn.Close()
	configurer, _ := conn.Driver().(protocol.Configurer)
	require.NoError(s.t, configurer.WriteSettings(context.Background(), 1, protocol.Values{key: value}))
}

func TestUndoTellsBoardsWithNoSerialNumberApart(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		family := equalizer.Family()
		first, second := family.NewDemo(), family.NewDemo()
		s.Pack = packtest.New(t, family, first)
		const set = "settings set --id 1 --yes --family equalizer balancing_difference_mv="
		s.run(0, set+"20")

		s.Line.Swap(second)
		s.run(2, undo)
		require.Contains(t, s.err, "balancing_difference_mv holds 10 mV, not the 20 mV")
		s.setByHand("balancing_difference_mv", 20)
		s.setByHand("max_balancing_current_a", 500)
		s.run(2, undo)
		require.Contains(t, s.err, "max_balancing_current_a holds 0.500 A, not the 1.000 A of the backup")
		s.run(0, set+"30")

		s.Line.Swap(first)
		s.run(0, undo+" --json")
		require.JSONEq(t, `[{"key":"balancing_difference_mv","old":20,"new":10,"holds":10}]`,
			s.at("devices", 0, "changes"))
	})
}

func TestUndoAndBackupsFollowAChangedSerialNumber(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		family := pace.Family()
		s.Pack = packtest.New(t, family, family.NewDemo())
		const set = "settings set balancing_difference_mv=45 --id 1 --yes --json"
		s.run(0, set)
		s.keepBackup()
		s.run(0, "set-text serial_number=NEW --id 1 --yes")
		s.run(0, "set-text pack_serial_number=RACK-7 --id 1 --yes")
		s.run(1, "settings diff FILE")
		s.run(0, undo)
		s.run(0, "settings diff FILE")
	})
}

func TestABackupGoesBackOnlyToItsOwnBoards(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, setImbalance+"20 --id 2 --json")
		s.keepBackup()
		s.modules[0].Settings[imbalance] = 33
		s.run(0, "settings apply FILE --id all --yes")
		require.Equal(t, []int16{33, 15}, imbalances(s.modules))
		require.EqualValues(t, 16, s.modules[0].Settings[0])

		other := stack(2, 1)
		s.Line.Swap(other)
		s.run(2, "settings apply FILE --id all --yes")
		require.Contains(t, s.err, "name that board")
		s.run(0, "settings apply FILE --id 1 --yes")
		require.Equal(t, []int16{4, 16}, []int16{other.Modules[0].Settings[0], other.Modules[1].Settings[0]})
	})
}

func TestOneModulesFileLeavesItsNeighboursCellCounts(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.modules[1].Settings[imbalance] = 33
		s.run(0, "settings save FILE --id 2")
		s.run(0, "settings apply FILE --id all --yes")
		require.Equal(t, []int16{33, 33}, imbalances(s.modules))
		require.EqualValues(t, 16, s.modules[0].Settings[0])
	})
}

func TestAFileOfThisPackMissesASilentModule(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.Line.Swap(stack(3, 1))
		s.run(0, "settings save FILE")
		s.Line.Swap(stack(2, 1))
		s.run(1, "settings diff FILE --json")
		require.Equal(t, "[3]", s.at("missing_ids"))
		s.run(2, "settings apply FILE --id all --yes")
		require.Contains(t, s.err, "with module 3, but nothing answers there")
		s.run(0, "settings apply FILE --id 1,2 --yes")

		s.Line.Swap(stack(2, 2))
		s.run(0, "settings diff FILE")
		s.run(0, "settings apply FILE --id all --yes")
	})
}

func TestOnlyTheNamedIDsAreWritten(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		network := stack(3, 1)
		s.Line.Swap(network)
		s.run(0, setImbalance+"20 --id 1 --id 3")
		require.Equal(t, []int16{20, 15, 20}, imbalances(network.Modules))
		s.run(0, setImbalance+"25 --id 2")
		s.run(0, "firmware begin --id all")
		for _, m := range network.Modules {
			m.Settings[imbalance] = 15
		}
		s.run(2, "firmware finish --id 4 --yes")
		s.run(0, "firmware finish --id 1 --yes")
		require.Contains(t, s.err, "stays open for modules 2, 3")
		require.Equal(t, []int16{20, 15, 15}, imbalances(network.Modules))
		s.run(0, "firmware finish --yes")
		require.Equal(t, []int16{20, 25, 20}, imbalances(network.Modules))
		require.NoFileExists(t, s.Home.FirmwareUpdate())
	})
}

func TestSavingKeepsTheOldFile(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		require.NoError(t, os.WriteFile(s.file(), []byte("notes"), 0o600))
		s.run(0, "settings save FILE")
		kept, err := os.ReadDir(s.Home.Replaced())
		require.NoError(t, err)
		require.Len(t, kept, 1)
		require.Contains(t, s.err, filepath.Join(s.Home.Replaced(), kept[0].Name()))
	})
}

func TestTheCommandLineTakesTheWindowsTemperatureScale(t *testing.T) {
	withEqualizer(t, func(t *testing.T, s *shell) {
		save := func(p *prefs.Prefs) { p.Options = protocol.Options{"temperature_scale": "whole"} }
		require.NoError(t, prefs.Update(s.Home, save))
		const read = "read --json --id 1 --family equalizer"
		s.run(0, read)
		saved := s.at("devices", 0, "values", "temperature_c")
		s.run(0, read+" --option temperature_scale=tenths")
		require.Equal(t, "243.0 24.3", saved+" "+s.at("devices", 0, "values", "temperature_c"))
	})
}

func TestMistypedFlagsGetAdvice(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		for line, want := range map[string]string{
			"watch --for 5":              `--for: "5" needs a unit: 5ms for milliseconds, 5s for seconds`,
			"read --timeout 200":         "200ms",
			"inspect --for soon":         "is not a time",
			"read --baud 9600x":          `--baud: "9600x" is not a baud rate`,
			"read --id 1,2, 3":           "without spaces",
			setImbalance + "20 --id 1 2": "without spaces",
			"set-id --from x --to 3":     "is not an ID",
		} {
			s.run(2, line)
			require.Contains(t, s.err, want)
		}
		require.Empty(t, s.Line.Requests())
	})
}
