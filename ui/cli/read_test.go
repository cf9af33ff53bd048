package cli_test

import (
	"os"
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/tabos"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAnUnreadableBoardIsInEveryOutput(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.modules[0].Cells = slices.Repeat([]protocol.Millivolts{25000}, 16)
		s.run(2, "read --json")
		require.Equal(t, "[] null", s.at("devices", 0, "cells_v")+" "+s.at("devices", 0, "values", "voltage_v"))
		require.Contains(t, s.at("devices", 0, "unreadable"), "cell 1 would be at 25.000 V")
		require.Equal(t, "14.423", s.at("devices", 1, "values", "voltage_v"))
		s.run(2, "read")
		require.Contains(t, s.out, "module 1: unreadable")
		s.run(0, "watch --for 4s")
		require.Regexp(t, `module 1 +\? Unreadable`, s.out)
		s.run(0, "watch --for 4s --csv FILE")
		recorded, err := os.ReadFile(s.file())
		require.NoError(t, err)
		require.Regexp(t, `,1,,{16}.*Unreadable`, string(recorded))
	})
}

func TestReadNamesTheCellThatTripped(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.modules[0].Cells[8] = 4224
		s.run(0, "read")
		require.Contains(t, s.out, "Cell 9 over-voltage, 4.224 V")
		require.NotContains(t, s.out, "Bank")
	})
}

func TestReadAddsUpAWholeBankOnly(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		family := tabos.Family()
		s.Bench.Plug("ttyB", sim.NewLine(family.Line, family.NewDemo()))
		s.run(0, "read --port ttyB --json")
		require.Equal(t, "false []", s.at("bank", "partial")+" "+s.at("bank", "left_out_ids"))
		require.NotEqual(t, "null", s.at("bank", "voltage_v"))
		s.run(0, "read --port ttyB --id 1")
		require.NotContains(t, s.out, "Bank")
	})
}
