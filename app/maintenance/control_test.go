package maintenance_test

import (
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/packtest"
	"packwright/protocol"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func (p *pack) control(t *testing.T, words string) (maintenance.Command, journal.Entry) {
	command, err := maintenance.ParseCommand(p.Family, strings.Fields(words))
	require.NoError(t, err)
	command.IDs = idsOf(p.network)
	entry, err := maintenance.Run(t.Context(), p.job, command)
	require.NoError(t, err)
	return command, entry
}

func TestControlsOnASleepingPack(t *testing.T) {
	for words, want := range map[string]string{
		"do1 on": "verified", "DO2 off": "verified", "sync": "verified", "balancing on": "acknowledged",
		"restart": "acknowledged",
	} {
		withPack(t, []protocol.ID{1, 2}, func(t *testing.T, p *pack) {
			p.network.Modules[0].Asleep, p.network.Modules[1].Asleep = true, true
			_, entry := p.control(t, words)
			require.Equal(t, "modules 1, 2 "+want, entry.Summary(p.Family), words)
		})
	}
}

func TestRestartIsFollowedBySync(t *testing.T) {
	withPack(t, []protocol.ID{1, 2}, func(t *testing.T, p *pack) {
		command, entry := p.control(t, "restart")
		next, entry, err := maintenance.FollowUp(t.Context(), p.job, command.Control, entry)
		require.NoError(t, err)
		require.Equal(t, "Synchronize: modules 1, 2 verified", next.Title()+": "+entry.Summary(p.Family))
	})
}

func TestUnansweredRestartIsNotRepeated(t *testing.T) {
	for _, want := range []protocol.Outcome{protocol.Verified, protocol.Unknown} {
		early := want == protocol.Unknown
		withPack(t, []protocol.ID{1}, func(t *testing.T, p *pack) {
			const restartRequest = 6 // after two to identify and three to read
			p.Break(packtest.Cut{Silent: true, Early: early, For: time.Millisecond}, restartRequest, p.network, nil)
			_, entry := p.control(t, "restart")
			require.Equal(t, 1, p.Sent(cmdReset))
			require.Equal(t, want, entry.Boards[0].Result)
		})
	}
}

func TestDefaultsCannotSkipTheBackup(t *testing.T) {
	withPack(t, []protocol.ID{1}, func(t *testing.T, p *pack) {
		command, err := maintenance.ParseCommand(p.Family, []string{"defaults"})
		require.NoError(t, err)
		_, err = maintenance.Run(t.Context(), p.job, command)
		require.ErrorContains(t, err, "needs a backup first")
	})
}
