package settings_test

import (
	"context"
	"os"
	"packwright/app/home"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/sim"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestOnlyWhatDiffersIsWritten(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[1].Settings[imbalance] = 20
		require.True(t, p.write("allowed_imbalance_mv=20", "over_voltage_v=4.2").OK())
		require.Equal(t, 2, p.Sent(cmdWrite))
		again := p.write("allowed_imbalance_mv=20")
		require.True(t, again.OK())
		require.Empty(t, again.Backup)
		require.Equal(t, 2, p.Sent(cmdWrite))
	})
}

func TestForgetfulModuleFails(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[2].Forgets = []uint16{114}
		entry := p.write("allowed_imbalance_mv=20")
		require.Equal(t, "module 3 failed; modules 1, 2 verified", entry.Summary(p.Family))
		require.Equal(t, []string{"Allowed imbalance (allowed_imbalance_mv) holds 15 mV, not 20 mV"},
			entry.Boards[2].Trouble(p.Family))
	})
}

func TestContradictionsNeedForceAndRangesStand(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		for _, pair := range []string{
			"over_voltage_v=4.1", "under_voltage_v=3.1", "input_low_v=11", "charge_under_temperature_c=6",
		} {
			_, err := p.apply(p.prepare(pair))
			require.ErrorIs(t, err, settings.ErrContradiction, pair)
		}
		_, err := p.prepare("over_voltage_v=4.51")
		require.ErrorContains(t, err, "4.51 V is out of range; use 1.20 to 4.50 V")
		_, err = p.prepare("balancing_threshold_v=3.805")
		require.ErrorContains(t, err, "use 3.80 V or 3.81 V")
		require.Empty(t, p.plan("over_voltage_v=4.1", "over_voltage_recovery_v=4").Contradictions)
		require.Zero(t, p.Sent(cmdWrite))

		entry, err := p.plan("input_low_v=11").Apply(t.Context(), true, nil)
		require.NoError(t, err)
		require.True(t, entry.OK())
		require.EqualValues(t, 11, p.network.Modules[0].Settings[inputLow])
	})
}

func TestWarnsOfWhatWouldTrip(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[1].Cells[4] = 4190
		require.Equal(t, []string{"module 2: Over-voltage at 4.18 V would trip at once: cell 5 reads 4.190 V"},
			p.plan("over_voltage_v=4.18").Warnings)
		require.Empty(t, p.plan("over_voltage_v=4.19").Warnings)
		require.Equal(t, []string{"modules 1-3: Cells in series 12 is not the 16 cells that it reads now"},
			p.plan("cells_in_series=12").Warnings)
	})
}

func TestWarnsOfATripLevelThatMovesFarOutwards(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		require.Empty(t, p.plan("over_voltage_v=4.45").Warnings)
		require.Equal(t, []string{
			"modules 1-3: Over-voltage at 4.46 V protects the cells much less than 4.20 V does now; " +
				"check their datasheet",
		}, p.plan("over_voltage_v=4.46").Warnings)
		require.Len(t, p.plan("under_voltage_v=2").Warnings, 1)
	})
}

func TestFlatteningIsPointedOutAndCanBeLeftOut(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[2].Settings[cells] = 12
		plan := p.plan("cells_in_series=16", "allowed_imbalance_mv=20")
		require.Equal(t, []string{"Cells in series differs between modules now (modules 1, 2: 16; module 3: 12); " +
			"all would get 16"}, plan.Flattened)
		_, err := p.apply(plan.KeepingDifferences(t.Context()))
		require.NoError(t, err)
		require.EqualValues(t, 12, p.network.Modules[2].Settings[cells])
		require.EqualValues(t, 20, p.network.Modules[2].Settings[imbalance])
	})
}

func TestFlatteningBesideAnOverride(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[1].Settings[cells], p.network.Modules[2].Settings[cells] = 10, 12
		file, err := settings.Parse([]byte(`{"format":1,"family":"tinyafe",
			"settings":{"cells_in_series":16},"overrides":{"3":{"cells_in_series":12}}}`))
		require.NoError(t, err)
		plan, err := settings.PrepareFile(t.Context(), p.job, file, p.ids)
		require.NoError(t, err)
		require.Equal(t, []string{"Cells in series differs between modules now (module 1: 16; module 2: 10); " +
			"all would get 16"}, plan.Flattened)
	})
}

func TestChangeWhileDecidingStopsTheWrite(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		plan := p.plan("allowed_imbalance_mv=20")
		p.Line.Touch(func() { p.network.Modules[2].Settings[overVoltage] = 430 })
		_, err := p.apply(plan, nil)
		require.ErrorContains(t, err, "module 3: its settings changed while you were deciding")
		require.Zero(t, p.Sent(cmdWrite))
	})
}

func TestCancelledWriteIsStillReadBack(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		entry, err := p.plan("allowed_imbalance_mv=20").Apply(ctx, false, func(done, _ int) {
			if done == 1 {
				cancel()
			}
		})
		require.NoError(t, err)
		require.Equal(t, "modules 2, 3 failed; module 1 verified", entry.Summary(p.Family))
	})
}

func TestUndoGoesBackWriteByWriteAfterARestart(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.write("allowed_imbalance_mv=20")
		p.write("allowed_imbalance_mv=30")
		p.job.Conn.Close()
		p.job.Conn = p.Connect(t)
		for _, want := range []int16{20, 15} {
			entry, err := p.undo()
			require.NoError(t, err)
			require.True(t, entry.OK())
			require.Equal(t, want, p.network.Modules[2].Settings[imbalance])
		}
		_, err := p.undo()
		require.ErrorIs(t, err, settings.ErrNothingToUndo)
	})
}

func TestUndoRefusesAnotherPack(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.write("allowed_imbalance_mv=20")
		p.Line.Swap(otherPack())
		p.Line.Record()
		_, err := p.undo()
		require.ErrorContains(t, err, "was to a different pack")
		require.Zero(t, p.Sent(cmdWrite))
	})
}

func TestDefaultsTakeABackupAndCanBeUndone(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[0].Settings[imbalance] = 40
		control, _ := p.Family.Control("defaults")
		entry, err := p.apply(settings.PrepareReset(t.Context(), p.job, control, p.ids))
		require.NoError(t, err)
		require.Equal(t, "modules 1-3 verified", entry.Summary(p.Family))
		require.FileExists(t, filepath.Join(p.Home.Backups(), entry.Backup))
		require.Equal(t, 3, p.Sent(cmdReset))
		require.EqualValues(t, 15, p.network.Modules[0].Settings[imbalance])
		_, err = p.undo()
		require.NoError(t, err)
		require.EqualValues(t, 40, p.network.Modules[0].Settings[imbalance])
	})
}

func TestNoBackupNoWrite(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		// A file in the folder's place stops root too.
		blocked := filepath.Join(t.TempDir(), "file")
		require.NoError(t, os.WriteFile(blocked, nil, 0o600))
		p.job.Home = home.Dir(blocked)
		_, err := p.apply(p.prepare("allowed_imbalance_mv=20"))
		require.ErrorContains(t, err, "no backup could be made")
		require.Zero(t, p.Sent(cmdWrite))
	})
}

func TestSavedFileOpensWhateverTheBoardsHeld(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[1].Settings[inputLow] = -1 // erased flash
		boards, err := settings.Read(t.Context(), p.job.Conn, p.ids, nil)
		require.NoError(t, err)
		file, err := settings.Parse(settings.FileOf(p.Family, boards, "").Encode())
		require.NoError(t, err)
		require.Equal(t, protocol.Values{"input_low_v": 65535}, file.Overrides[2])
		plan, err := settings.PrepareFile(t.Context(), p.job, file, p.ids)
		require.NoError(t, err)
		require.False(t, plan.Touches())
	})
}

func TestWritesGetThroughANoisyLine(t *testing.T) {
	for seed := range uint64(30) {
		withPack(t, func(t *testing.T, p *pack) {
			p.Line.SetFaults(sim.Faults{
				Seed: seed, Echo: true, Corrupt: 0.1, Drop: 0.03, Truncate: 0.03, Stall: 0.02,
				StallFor: 300 * time.Millisecond,
			})
			require.True(t, p.write("over_voltage_v=4.18", "allowed_imbalance_mv=20").OK(), "seed %d", seed)
			for _, registers := range held(p.network) {
				require.Equal(t, []int16{418, 20}, []int16{registers[overVoltage], registers[imbalance]})
			}
		})
	}
}

func TestConcernsAreWordedByKeyOrByLabel(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		plan := p.plan("over_voltage_v=4.1")
		concern := plan.Concerns()[0]
		require.Equal(t, []any{settings.Contradiction, p.ids}, []any{concern.Kind, concern.IDs})
		require.Contains(t, plan.Contradictions[0], "over_voltage_v (4.10 V)")
		require.Contains(t, plan.Lines(settings.Contradiction, settings.ByLabel)[0], "Over-voltage (4.10 V)")

		_, err := p.prepare("over_voltage_v=4.51")
		require.ErrorContains(t, err, "modules 1-3: over_voltage_v: 4.51 V is out of range")
		require.Contains(t, settings.Explain(err, settings.ByLabel),
			"modules 1-3: Over-voltage: 4.51 V is out of range")
	})
}

func TestAnOddValueCanGoBackOnlyWhereItWas(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		p.network.Modules[0].Settings[overVoltage] = 460
		p.write("over_voltage_v=4.2")
		_, err := p.prepare("over_voltage_v=4.6")
		require.ErrorContains(t, err, "modules 2, 3: over_voltage_v: 4.60 V is out of range")
		require.NotContains(t, err.Error(), "module 1")
	})
}
