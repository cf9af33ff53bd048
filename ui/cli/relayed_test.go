package cli_test

import (
	"encoding/csv"
	"os"
	"packwright/app/packtest"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/sim"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// withRelayedBank runs command lines against three PACE packs behind the first one's RS232 socket.
func withRelayedBank(t *testing.T, test func(*testing.T, *shell)) {
	family, err := families.Named("pace-ascii")
	require.NoError(t, err)
	synctest.Test(t, func(t *testing.T) { test(t, &shell{Pack: packtest.New(t, family, family.NewDemo()), t: t}) })
}

// asciiChanges lists the commands that were sent to write the cell over-voltage, the buzzer, the clock or the inverter.
func (s *shell) asciiChanges() (commands []string) {
	change := regexp.MustCompile(`^~25..46(D0|99|B2|EC)`)
	for _, request := range s.Line.Requests() {
		if match := change.FindSubmatch(request.Frame); match != nil {
			commands = append(commands, string(match[1]))
		}
	}
	return commands
}

func TestAutoReadsARelayedBank(t *testing.T) {
	withRelayedBank(t, func(t *testing.T, s *shell) {
		s.run(0, "read --json")
		require.Equal(t, `"pace-ascii"`, s.at("family"))
		require.Equal(t, "213", s.at("devices", 2, "values", "cycles"))
		require.Equal(t, "true", s.at("devices", 2, "relayed"))
		s.run(0, "read")
		require.Equal(t, 2, strings.Count(s.out, "move the cable to this pack"))
		require.NotContains(t, s.out, "not connected")
		s.run(0, "inspect --for 5s")
		require.Empty(t, s.asciiChanges())
	})
}

func TestAPackThatIsNotRelayedIsNotWaitedFor(t *testing.T) {
	withRelayedBank(t, func(t *testing.T, s *shell) {
		conn := s.Connect(t)
		_, err := conn.Hold(t.Context(), 9) // on RS232 the master answers at this address too
		require.ErrorIs(t, err, protocol.ErrTimeout)
		start := time.Now()
		_, err = conn.Hold(t.Context(), 9)
		require.ErrorContains(t, err, "does not relay it")
		require.Less(t, time.Since(start), 500*time.Millisecond)
	})
}

func TestALostReplyHidesNoRelayedPack(t *testing.T) {
	for seed := range uint64(15) {
		withRelayedBank(t, func(t *testing.T, s *shell) {
			s.Line.SetFaults(sim.Faults{Seed: seed, Drop: 0.15})
			s.run(0, "scan --family pace-ascii")
			require.Contains(t, s.out, "packs 1-3")
		})
	}
}

func TestARelayedPackIsRefusedBeforeAnythingIsSent(t *testing.T) {
	withRelayedBank(t, func(t *testing.T, s *shell) {
		for _, command := range []string{
			"settings set cell_over_voltage_v=3.65 --yes --id 2",
			"settings set cell_over_voltage_v=3.65 --yes --id 1,3",
			"settings get --id 2",
			"control buzzer off --yes --id 2",
			"control set-clock --yes --id 3",
			"records --id 2",
		} {
			s.run(2, command)
			require.Contains(t, s.err, "move the cable to this pack", command)
		}
		require.Empty(t, s.asciiChanges())
	})
}

func TestAllIsNoSuccessWithRelayedPacks(t *testing.T) {
	withRelayedBank(t, func(t *testing.T, s *shell) {
		for _, command := range []string{"settings set cell_over_voltage_v=3.65", "control buzzer off"} {
			s.run(2, command+" --yes --id all --json")
			require.Equal(t, `"failed"`, s.at("devices", 1, "result"), "a pack that was sent nothing is not unknown")
			require.Regexp(t, "pack 1 (verified|acknowledged), but packs 2, 3 are read-only through this cable, "+
				"and were not changed; to reach one, move the cable to it", s.err, command)
			require.NotContains(t, s.err, "this pack", command)
		}
		require.Equal(t, []string{"D0", "99"}, s.asciiChanges(), "the cabled pack is changed, once")
		s.run(2, "settings set cell_over_voltage_v=3.66 --yes --id all")
		require.Contains(t, s.out, "pack 2: not written: it is read-only")
		require.NotContains(t, s.out+s.err, "failed")
	})
}

func TestTheCabledPackIsWrittenAndUndone(t *testing.T) {
	withRelayedBank(t, func(t *testing.T, s *shell) {
		s.run(0, "settings set inverter_can_protocol=victron --id 1 --yes")
		require.Contains(t, s.err, "can make the inverter lose the battery")
		s.run(0, "settings undo --yes")
		require.Equal(t, []string{"EC", "EC"}, s.asciiChanges())
		for _, control := range []string{"set-clock", "buzzer off"} {
			s.run(0, "control "+control+" --id 1 --yes")
			require.Contains(t, s.out+s.err, "verified")
		}
	})
}

func TestRecords(t *testing.T) {
	withRelayedBank(t, func(t *testing.T, s *shell) {
		s.run(2, "records")
		require.Contains(t, s.err, "--id 1")
		s.run(0, "records --id 1")
		require.Len(t, strings.Split(strings.TrimSpace(s.out), "\n"), 1+60)

		s.run(0, "records --id 1 --json --csv FILE")
		require.Equal(t, "true", s.at("complete"))
		data, err := os.ReadFile(s.file())
		require.NoError(t, err)
		rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
		require.NoError(t, err)
		require.Len(t, rows, 1+60)
		last := map[string]string{}
		for i, name := range rows[0] {
			last[name] = rows[60][i]
		}
		require.Equal(t, s.at("records", 59, "time"), `"`+last["time"]+`"`)
		require.Equal(t, s.at("records", 59, "cells_v", 15), last["cell_16_v"])
		require.Equal(t, s.at("records", 59, "values", "current_a"), last["current_a"])
		require.Equal(t, "00 00 00 00 00 06 00 02", last["status_hex"])
	})
	withShell(t, func(t *testing.T, s *shell) {
		s.run(2, "records --id 1")
		require.Contains(t, s.err, "Tiny AFE boards give no stored records; only PACE RS232/ASCII does")
	})
}
