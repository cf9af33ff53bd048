package settings_test

import (
	"packwright/app/journal"
	"packwright/app/packtest"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// cutJob changes two registers that are not neighbours, so each module takes two requests.
type cutJob struct {
	setUp                  func(*pack)
	run                    func(*pack) (journal.Entry, error)
	overVoltage, imbalance int16
}

func TestWriteCutAtEveryRequest(t *testing.T) {
	cutEverywhere(t, cutJob{
		setUp: func(*pack) {},
		run: func(p *pack) (journal.Entry, error) {
			return p.apply(p.prepare("over_voltage_v=4.18", "allowed_imbalance_mv=20"))
		},
		overVoltage: 418, imbalance: 20,
	})
}

func TestUndoCutAtEveryRequest(t *testing.T) {
	cutEverywhere(t, cutJob{
		setUp:       func(p *pack) { p.write("over_voltage_v=4.18", "allowed_imbalance_mv=20") },
		run:         (*pack).undo,
		overVoltage: 420, imbalance: 15,
	})
}

func cutEverywhere(t *testing.T, job cutJob) {
	requests := 0
	withPack(t, func(t *testing.T, p *pack) {
		job.setUp(p)
		p.Line.Record()
		entry, err := job.run(p)
		require.NoError(t, err)
		require.True(t, entry.OK())
		requests = len(p.Line.Requests())
	})
	require.Greater(t, requests, 30)
	for _, cut := range packtest.Cuts() {
		t.Run(cut.String(), func(t *testing.T) {
			t.Parallel()
			for at := 1; at <= requests; at++ {
				withPack(t, func(t *testing.T, p *pack) {
					t.Logf("cut at request %d of %d", at, requests)
					job.runCut(t, p, cut, at)
				})
			}
		})
	}
}

func (j cutJob) runCut(t *testing.T, p *pack, cut packtest.Cut, at int) {
	j.setUp(p)
	// Half of the other pack looks written already, to tempt a false success.
	other := otherPack()
	for _, m := range other.Modules {
		m.Settings = p.network.Modules[0].Settings
		if at%2 == 0 {
			m.Settings[overVoltage], m.Settings[imbalance] = j.overVoltage, j.imbalance
		}
	}
	before, otherBefore := held(p.network), held(other)
	p.Break(cut, at, p.network, other)
	entry, err := j.run(p)

	require.Equal(t, otherBefore, held(other), "another pack was written")
	for _, board := range entry.Boards {
		if m := p.network.Modules[board.ID-1]; board.Result.OK() {
			require.Equal(t, []int16{j.overVoltage, j.imbalance},
				[]int16{m.Settings[overVoltage], m.Settings[imbalance]}, "false success")
		}
	}
	if cut.Heals() {
		require.NoError(t, err)
		require.True(t, entry.OK(), entry.Summary(p.Family))
	}
	if !slices.Equal(before, held(p.network)) {
		requireRecord(t, p, entry, before)
	}
}

// requireRecord wants the old values of every changed module in a backup, and the entry in the journal.
func requireRecord(t *testing.T, p *pack, entry journal.Entry, before [][20]int16) {
	backup, err := settings.Load(filepath.Join(p.Home.Backups(), entry.Backup))
	require.NoError(t, err)
	for i, m := range p.network.Modules {
		if m.Settings != before[i] {
			require.Contains(t, backup.Serials, m.ID)
			require.Equal(t, protocol.Raw(before[i][overVoltage]), backup.For(m.ID)["over_voltage_v"])
			require.Equal(t, protocol.Raw(before[i][imbalance]), backup.For(m.ID)["allowed_imbalance_mv"])
		}
	}
	entries, err := journal.Read(p.Home)
	require.NoError(t, err)
	require.Equal(t, entry.Boards, entries[len(entries)-1].Boards)
}

func TestBackupIsOnDiskBeforeTheFirstWrite(t *testing.T) {
	withPack(t, func(t *testing.T, p *pack) {
		backups := -1
		plan := p.plan("allowed_imbalance_mv=20")
		_, err := plan.Apply(t.Context(), false, func(int, int) {
			if backups < 0 && p.Sent(cmdWrite) == 0 {
				listed, _ := settings.Backups(p.Home, tinyafe.Family(), 9)
				backups = len(listed)
			}
		})
		require.NoError(t, err)
		require.Equal(t, 1, backups)
	})
}

func TestUnaskedWriteCutAtEveryRequest(t *testing.T) {
	cutEverywhere(t, cutJob{
		setUp: func(*pack) {},
		run: func(p *pack) (journal.Entry, error) {
			plan, err := p.prepare("over_voltage_v=4.18", "allowed_imbalance_mv=20")
			if err == nil {
				plan.Unasked = true
			}
			return p.apply(plan, err)
		},
		overVoltage: 418, imbalance: 20,
	})
}
