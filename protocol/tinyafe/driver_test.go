package tinyafe

import (
	"flag"
	"packwright/protocol"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"packwright/protocol/sim/simtest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func connect(t *testing.T, boards protocol.Simulator) (*driver, *sim.Line) {
	d, line := simtest.Connect(t, Family(), boards, nil)
	return d.(*driver), line
}

func TestEverySettingRoundTrips(t *testing.T) {
	require.NoError(t, flag.Set("rapid.seed", "1"))
	rapid.Check(t, func(r *rapid.T) {
		wanted := protocol.Values{}
		for _, s := range settings() {
			limit, step := s.Limit(), max(s.Step, 1)
			raw := step * protocol.Raw(
				rapid.Int64Range(int64(limit.Min/step), int64(limit.Max/step)).Draw(r, string(s.Key)),
			)
			typed, err := s.Parse(s.Format(raw))
			require.NoError(r, err)
			require.Equal(r, raw, typed)
			wanted[s.Key] = raw
		}
		var held protocol.Values
		var err error
		synctest.Test(t, func(t *testing.T) {
			d, _ := connect(t, NewNetwork(1))
			err = d.WriteSettings(t.Context(), 1, wanted)
			if err == nil {
				held, err = d.ReadSettings(t.Context(), 1)
			}
		})
		require.NoError(r, err)
		require.Equal(r, wanted, held)
	})
}

// withoutTables refuses command 13.
type withoutTables struct{ *Network }

func (n withoutTables) Serve(heard []byte, now time.Time) (int, []byte) {
	if heard[1] == cmdSettingsTable {
		return len(heard), modbus.Seal(heard[0], cmdNack, heard[1], nackBadCommand)
	}
	return n.Network.Serve(heard, now)
}

func TestBalancingThresholdInBothScales(t *testing.T) {
	for _, c := range []struct {
		fine          bool
		before, after int16
	}{{false, 360, 380}, {true, 3600, 3800}} {
		for _, tables := range []bool{true, false} {
			synctest.Test(t, func(t *testing.T) {
				network := NewNetwork(1)
				m := network.Modules[0]
				m.FineThreshold, m.Settings[15] = c.fine, c.before
				var boards protocol.Simulator = network
				if !tables {
					boards = withoutTables{network}
				}
				d, _ := connect(t, boards)
				held, err := d.ReadSettings(t.Context(), 1)
				require.NoError(t, err)
				require.EqualValues(t, 3600, held["balancing_threshold_v"])
				require.NoError(t, d.WriteSettings(t.Context(), 1, protocol.Values{"balancing_threshold_v": 3800}))
				require.Equal(t, c.after, m.Settings[15])
			})
		}
	}
}

func TestLateTablesAreNeverMixedUp(t *testing.T) {
	answered := 0
	for seed := range uint64(200) {
		synctest.Test(t, func(t *testing.T) {
			d, line := connect(t, NewNetwork(1))
			line.SetFaults(sim.Faults{Seed: seed, Stall: 0.4, StallFor: 120 * time.Millisecond, Drop: 0.1})
			if limits, err := d.Limits(t.Context(), 1); err == nil {
				answered++
				own := protocol.Limit{Min: 120, Max: 450, Default: 420, Step: 1, Own: true}
				require.Equal(t, own, limits["over_voltage_v"], "seed %d", seed)
			}
		})
	}
	require.Greater(t, answered, 100)
}

func TestVoltageInEitherWordOrder(t *testing.T) {
	for _, mv := range []protocol.Raw{0, 14400, 59210, 65536, 67200} {
		low, high := uint16(mv), uint16(mv>>16)
		require.Equal(t, mv, voltage(low, high, protocol.Millivolts(mv+9)))
		require.Equal(t, mv, voltage(high, low, protocol.Millivolts(mv+9)))
	}
}

func TestPaddingIsCutButADeadLastCellIsShown(t *testing.T) {
	for _, pads := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			network := NewNetwork(1)
			m := network.Modules[0]
			m.Cells, m.Settings[0], m.PadsCells = []protocol.Millivolts{3701, 3702, 3703, 3704, 0}, 5, pads
			d, _ := connect(t, network)
			reading, err := d.Read(t.Context(), 1)
			require.NoError(t, err)
			require.Equal(t, m.Cells, reading.Cells)
			require.NotContains(t, reading.Values, valueSensor2)
		})
	}
}

func TestEchoAndAStrayZeroAreNoModule(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, line := connect(t, simtest.Script{{Request: sealed("01 04"), Reply: []byte{0}}})
		line.SetFaults(sim.Faults{Echo: true})
		_, err := d.client.ReadID(t.Context(), 1)
		require.ErrorIs(t, err, protocol.ErrTimeout)
	})
}

func TestWakeUpAndGapAtThePort(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		network := NewNetwork(1)
		network.Modules[0].Asleep = true
		d, line := connect(t, network)
		require.NoError(t, d.Probe(t.Context(), 1))
		require.Len(t, line.Requests(), 2)
		require.NoError(t, d.Control(t.Context(), 1, controlSync, true))
		reading, err := d.Read(t.Context(), 1)
		require.NoError(t, err)
		require.True(t, reading.Flags[flagSynchronized])
		requests := line.Requests()
		for _, request := range requests[1:] {
			require.GreaterOrEqual(t, request.Gap, 100*time.Microsecond)
		}
		require.Less(t, requests[len(requests)-1].Gap, 200*time.Microsecond)
	})
}

func TestDemoTripsAndRecovers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _ := connect(t, newDemo())
		var story []bool
		for range 130 {
			weak, err := d.Read(t.Context(), weakModule)
			require.NoError(t, err)
			if tripped := weak.Flags["cell_over_voltage"]; len(story) == 0 || story[len(story)-1] != tripped {
				story = append(story, tripped)
			}
			healthy, err := d.Read(t.Context(), 1)
			require.NoError(t, err)
			require.Equal(t, "active", healthy.State)
			time.Sleep(2 * time.Second)
		}
		require.Equal(t, []bool{true, false, true}, story)
	})
}
