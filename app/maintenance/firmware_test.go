package maintenance_test

import (
	"os"
	"packwright/app/home"
	"packwright/app/maintenance"
	"packwright/protocol"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestUpdateIsResumedAndRestoresWhatItReset(t *testing.T) {
	withPack(t, []protocol.ID{1, 2, 3}, func(t *testing.T, p *pack) {
		const imbalance = 14
		first, replaced := p.network.Modules[0], p.network.Modules[2]
		first.Settings[imbalance], replaced.Settings[imbalance], p.job.Network = 40, 40, true
		_, err := maintenance.BeginUpdate(t.Context(), p.job, nil)
		require.NoError(t, err)
		_, err = maintenance.BeginUpdate(t.Context(), p.job, nil)
		require.ErrorContains(t, err, "already under way")
		p.job.Conn.Close()

		first.Firmware, first.Settings[imbalance] = 13, 15
		replaced.Serial[0], replaced.Settings[imbalance] = 9, 15
		p.job.Conn = p.Connect(t)
		update, pending, err := maintenance.PendingUpdate(p.Home)
		require.NoError(t, err)
		require.True(t, pending)
		rows, plan, err := update.Review(t.Context(), p.job)
		require.NoError(t, err)
		require.Equal(t, "module 1: firmware was 12.240, now 13.240", rows[0].Describe(p.Family))
		require.Equal(t, "module 2: firmware still 12.240", rows[1].Describe(p.Family))
		require.ErrorIs(t, rows[2].Err, protocol.ErrOtherBoard)
		_, err = plan.Apply(t.Context(), false, nil)
		require.NoError(t, err)
		require.Equal(t, []int16{40, 15}, []int16{first.Settings[imbalance], replaced.Settings[imbalance]})

		require.NoError(t, maintenance.EndUpdate(p.Home))
		require.NoFileExists(t, p.Home.FirmwareUpdate())
	})
}

func TestNetworkUpdateRefusesAGap(t *testing.T) {
	withPack(t, []protocol.ID{1, 3}, func(t *testing.T, p *pack) {
		p.job.Network = true
		_, err := maintenance.BeginUpdate(t.Context(), p.job, nil)
		require.ErrorContains(t, err, "nothing answers at ID 2")
		require.NoFileExists(t, p.Home.FirmwareUpdate())
	})
}

func TestFormat1UpdateOpens(t *testing.T) {
	update, pending, err := maintenance.PendingUpdate(home.Dir(filepath.Join("testdata", "format1")))
	require.NoError(t, err)
	require.True(t, pending)
	require.Equal(t, []protocol.ID{1, 2}, update.IDs())
	require.Equal(t, "12.240", update.Boards[1].Info["firmware"])
}

func TestDamagedUpdateIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"format":2}`: "newer Packwright", `{"format":1}`: "names no boards", `{"form`: "delete it",
	} {
		dir := home.Dir(t.TempDir())
		require.NoError(t, os.WriteFile(dir.FirmwareUpdate(), []byte(text), 0o600))
		_, _, err := maintenance.PendingUpdate(dir)
		require.ErrorContains(t, err, want)
	}
}

func TestUpdaterNeverGetsAShell(t *testing.T) {
	require.ErrorContains(t, maintenance.RunUpdater(t.Context(), "update.BAT"), "needs a shell")
	require.ErrorContains(t, maintenance.RunUpdater(t.Context(), filepath.Join(t.TempDir(), "absent --flag")),
		"cannot start")
}
