package cli_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"packwright/app/packtest"
	"packwright/protocol"
	"packwright/protocol/equalizer"
	"packwright/protocol/pace"
	"packwright/protocol/port"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"packwright/ui/cli"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

const imbalance = 14 // its place in a module's Settings

// shell runs command lines against two modules, of 16 and 4 cells.
type shell struct {
	*packtest.Pack
	t        *testing.T
	modules  []*tinyafe.Module
	refusals map[string]error // why a port does not open
	out, err string
}

func withShell(t *testing.T, test func(*testing.T, *shell)) {
	synctest.Test(t, func(t *testing.T) {
		network := tinyafe.NewNetwork(2)
		network.Modules[1].Cells, network.Modules[1].Settings[0] = []protocol.Millivolts{3609, 3566, 3613, 3635}, 4
		test(t, &shell{Pack: packtest.New(t, tinyafe.Family(), network), t: t, modules: network.Modules})
	})
}

func withEqualizer(t *testing.T, test func(*testing.T, *shell)) {
	synctest.Test(t, func(t *testing.T) {
		family := equalizer.Family()
		test(t, &shell{Pack: packtest.New(t, family, family.NewDemo()), t: t})
	})
}

// run wants an exit status. FILE stands for [shell.file].
func (s *shell) run(status int, line string) {
	s.t.Helper()
	args := strings.Fields(line)
	for i, arg := range args {
		args[i] = strings.Replace(arg, "FILE", s.file(), 1)
	}
	var out, err strings.Builder
	env := cli.Env{In: strings.NewReader("y\n"), Out: &out, Err: &err, Ports: s, Home: s.Home, Version: "9.9"}
	got := cli.Run(s.t.Context(), args, env)
	s.out, s.err = out.String(), err.String()
	require.Equal(s.t, status, got, "%s\n%s", line, s.err)
}

func (s *shell) List(ctx context.Context) ([]port.Info, error) { return s.Bench.List(ctx) }

func (s *shell) Open(ctx context.Context, name string, baud int) (protocol.Port, error) {
	if err := s.refusals[name]; err != nil {
		return nil, fmt.Errorf("port %s %w", name, err)
	}
	return s.Bench.Open(ctx, name, baud)
}

func (s *shell) file() string { return filepath.Join(string(s.Home), "file") }

func (s *shell) changes() int { return s.Sent(2, 5, 6, 7, 8, 16, 19) }

// at gives the JSON at a path of keys and indexes in the output.
func (s *shell) at(path ...any) string {
	s.t.Helper()
	raw := json.RawMessage(s.out)
	for _, step := range path {
		switch step := step.(type) {
		case int:
			var list []json.RawMessage
			require.NoError(s.t, json.Unmarshal(raw, &list))
			raw = list[step]
		case string:
			var object map[string]json.RawMessage
			require.NoError(s.t, json.Unmarshal(raw, &object))
			require.Contains(s.t, object, step)
			raw = object[step]
		}
	}
	return string(raw)
}

func TestPortsAndScan(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "scan --json")
		require.JSONEq(t, `{"found":[{"port":"ttyA","family":"tinyafe","ids":[1,2]}]}`, s.out)
		s.run(0, "ports --exclude ttyA --json")
		require.Equal(t, "true", s.at("ports", 0, "excluded"))
		s.run(1, "scan --json")
		require.JSONEq(t, `{"found":[]}`, s.out)
		s.run(2, "read")
		s.run(2, "scan --port absent")
		s.run(0, "ports --include ttyA")
		s.run(0, "scan")
		require.Equal(t, "ttyA: Tiny AFE (tinyafe), modules 1, 2\n", s.out)
	})
}

func TestRead(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.modules[1].Settings[1] = 363
		s.run(0, "read --json --id 2 --trace")
		require.Equal(t, `"ttyA" "tinyafe" 2`, s.at("port")+" "+s.at("family")+" "+s.at("devices", 0, "id"))
		require.Equal(t, "[3.609,3.566,3.613,3.635]", s.at("devices", 0, "cells_v"))
		require.Equal(t, "14.423", s.at("devices", 0, "values", "voltage_v"))
		require.Equal(t, "26.2", s.at("devices", 0, "values", "pcb_temperature_c"))
		require.Equal(t, "null", s.at("devices", 0, "values", "sensor_2_temperature_c"))
		require.Equal(t, `["cell_over_voltage"]`, s.at("devices", 0, "alarms"))
		require.Equal(t, "false", s.at("devices", 0, "flags", "do1"))
		require.Equal(t, `"12.240"`, s.at("devices", 0, "info", "firmware"))
		require.Contains(t, s.err, "TX ID 2  read cells")
		s.run(0, "read")
		require.Contains(t, s.out, "not connected")
		s.run(2, "read --id 2-3")
		require.Contains(t, s.err, "module 3: no answer on ttyA, where modules 1, 2 answer")
		require.Zero(t, s.changes())
	})
}

func TestWatch(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "watch --json --for 2900ms --csv FILE")
		lines := strings.Split(strings.TrimSpace(s.out), "\n")
		require.Len(t, lines, 3)
		s.out = lines[2]
		_, err := time.Parse(`"`+time.RFC3339+`"`, s.at("time"))
		require.NoError(t, err)
		require.Equal(t, "[3.609,3.566,3.613,3.635]", s.at("devices", 1, "cells_v"))
		s.run(2, "watch --for 1s --csv FILE")
		require.Contains(t, s.err, "--overwrite")
		s.run(0, "watch --for 1950ms --every 0 --id 1")
		require.InDelta(t, 20, strings.Count(s.out, "module 1"), 1)
		require.Zero(t, s.changes())
	})
}

func TestWatchAdvisesOnASlowAdapterOnce(t *testing.T) {
	for latency, times := range map[time.Duration]int{0: 0, 16 * time.Millisecond: 1} {
		withShell(t, func(t *testing.T, s *shell) {
			s.Line.Swap(tinyafe.NewNetwork(8))
			s.Line.SetFaults(sim.Faults{Latency: latency})
			s.run(0, "watch --for 10s")
			require.Equal(t, times, strings.Count(s.err, "holds each reply for about 16 ms"))
		})
	}
}

func TestSaveSetDiffUndoApply(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "settings get --json")
		require.JSONEq(t, `{"2":{"cells_in_series":4}}`, s.at("overrides"))
		s.run(0, "settings save FILE")
		s.run(0, "settings check FILE --json")
		require.Equal(t, "4.20", s.at("settings", "over_voltage_v"))
		s.run(0, "settings diff FILE")
		s.run(0, "settings apply FILE --id all --yes")
		require.Zero(t, s.changes())

		s.run(0, "settings set Allowed_Imbalance_mV=20,0 --id 2 --yes --json")
		require.Equal(t, `"verified"`, s.at("devices", 0, "result"))
		require.JSONEq(t, `[{"key":"allowed_imbalance_mv","old":15,"new":20,"holds":20}]`,
			s.at("devices", 0, "changes"))
		s.run(1, "settings diff FILE --json")
		require.JSONEq(t, `[{"id":2,"key":"allowed_imbalance_mv","board":20,"file":15}]`, s.at("differences"))
		s.run(2, "settings undo")
		s.run(0, "settings undo --yes")
		s.run(0, "settings diff FILE")
		s.run(2, "settings undo --yes")

		s.modules[0].Settings[imbalance] = 99
		s.run(0, "settings apply FILE --id all --yes")
		require.EqualValues(t, 15, s.modules[0].Settings[imbalance])
		s.run(0, "settings schema --family tinyafe")
		require.Equal(t, `"object"`, s.at("type"))
	})
}

func TestWhatChangesNothing(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		require.NoError(t, os.WriteFile(s.file(),
			[]byte(`{"format":1,"family":"tinyafe","settings":{"allowed_imbalance_mv":20}}`), 0o600))
		for _, line := range []string{
			"settings set allowed_imbalance_mv=20", "settings apply FILE", "control do1 on", "control restart",
			"control defaults",
		} {
			s.run(2, line+" --yes")
			require.Contains(t, s.err, "say which boards")
			s.run(2, line+" --id all")
			require.Contains(t, s.err, "add --yes")
		}
		for line, want := range map[string]string{
			"control sync":                                         "add --yes",
			"set-id --port ttyA --from 1 --to 5":                   "add --yes",
			"set-id --from 0 --to 5 --yes":                         "--port",
			"set-id --port ttyA --from 0 --to 5 --yes":             "already answer",
			"settings set over_voltage_v=4 --id 1 --yes":           "--force",
			"settings set over_voltage_v=4.6 --id 1 --yes --force": "out of range",
			"settings set allowed_imbalance_mv=20 --id 1,3 --yes":  "module 3",
			"settings apply FILE --id 1 --yes --family pace":       "these are pace",
			"set-text serial_number=A --id 1 --yes":                "no text that can be changed",
			"read --family acme":                                   "not a board family",
			"read --baud 7":                                        "not a baud rate",
			"simulate --family acme":                               "not a board family",
			"settings":                                             "give one of these commands",
			"":                                                     "no window",
		} {
			s.run(2, line)
			require.Contains(t, s.err, want)
			require.Empty(t, s.out)
		}
		require.Zero(t, s.changes())
	})
}

func TestWhatNoFamilyTakesOpensNoPort(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		for line, want := range map[string]string{
			"settings set over_voltge_v=4.1":              `the nearest is "over_voltage_v"`,
			"settings set over_voltage_v=4150":            "looks like millivolts",
			"settings set max_balancing_current_a=plenty": `"plenty" is not a number`,
			"settings set over_voltage_v":                 "KEY=VALUE",
			"control do1":                                 "needs on or off",
		} {
			s.run(2, line+" --id all --yes")
			require.Contains(t, s.err, want)
		}
		require.Empty(t, s.Line.Requests())
	})
}

func TestUnverifiedWriteExitsWith2(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.modules[1].Forgets = []uint16{114}
		s.run(2, "settings set allowed_imbalance_mv=20 --id all --yes")
		require.Equal(t, "module 1: verified\nmodule 2: failed: "+
			"Allowed imbalance (allowed_imbalance_mv) holds 15 mV, not 20 mV\n", s.out)
		s.run(0, "settings set over_voltage_v=4 --id 1 --yes --force")
	})
}

func TestControlAndSetID(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "control do2 on --id 2 --yes")
		require.Contains(t, s.err, "not isolated")
		s.run(0, "read --json")
		require.Equal(t, "false true", s.at("devices", 0, "flags", "do2")+" "+s.at("devices", 1, "flags", "do2"))
		s.run(0, "control restart --id 1 --yes --json")
		require.Equal(t, `"acknowledged"`, s.at("devices", 0, "result"))
		require.Contains(t, s.err, "Packwright then sent Synchronize: module 1 verified")
		s.run(0, "set-id --port ttyA --from 2 --to 5 --yes --json")
		require.JSONEq(t, `[{"key":"id","old":2,"new":5,"holds":5}]`, s.at("devices", 0, "changes"))
		require.EqualValues(t, 5, s.modules[1].ID)
	})
}

func TestSetText(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		family := pace.Family()
		s.Pack = packtest.New(t, family, family.NewDemo())
		key := string(family.Info[len(family.Info)-1].Key)
		s.run(0, "set-text "+key+"=RACK-7 --id 1 --yes")
		s.run(0, "read --id 1 --json")
		require.Equal(t, `"RACK-7"`, s.at("devices", 0, "info", key))
	})
}

func TestFirmware(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "firmware begin --id all")
		s.modules[1].Firmware, s.modules[1].Settings[0] = 13, 16
		s.run(0, "firmware versions --json")
		require.Equal(t, `["firmware"]`, s.at("devices", 1, "odd"))
		s.run(2, "firmware finish")
		require.Contains(t, s.err, "stays open")
		s.run(0, "firmware finish --yes")
		require.Contains(t, s.err, "module 2: firmware was 12.240, now 13.240")
		require.EqualValues(t, 4, s.modules[1].Settings[0])
		s.run(0, "firmware begin --id 1")
		s.run(0, "firmware abandon")
		s.run(2, "firmware finish --yes")
	})
}

func TestInspect(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "inspect --id 1 --report FILE")
		require.FileExists(t, s.file())
		s.modules[0].Cells[3], s.modules[0].Cells[4] = 4346, 3062
		s.run(1, "inspect --id 1 --json")
		require.Equal(t, `"fail"`, s.at("verdict"))
		require.Regexp(t, `"check":"open_wire","severity":"fail","id":1,"cells":\[4,5\],"message":"`, s.out)
		require.Zero(t, s.changes())
	})
}

func TestDemoTouchesNoPortAndNoRealJournal(t *testing.T) {
	withShell(t, func(t *testing.T, s *shell) {
		s.run(0, "settings set allowed_imbalance_mv=20 --demo --id 1 --yes")
		require.Contains(t, s.err, "Demo")
		require.Empty(t, s.Line.Requests())
		require.NoFileExists(t, s.Home.Journal())
	})
}

func TestInspectReachesEveryModuleOfANoisyPack(t *testing.T) {
	for seed := range uint64(15) {
		withShell(t, func(t *testing.T, s *shell) {
			s.Line.Swap(tinyafe.NewNetwork(14))
			s.Line.SetFaults(sim.Faults{
				Seed: seed, Corrupt: 0.1, Drop: 0.03, Truncate: 0.03, Stall: 0.01, StallFor: 300 * time.Millisecond,
			})
			s.run(0, "inspect --json")
			require.Contains(t, s.out, "poor_link")
			require.NotContains(t, s.out, "no_reading")
		})
	}
}
