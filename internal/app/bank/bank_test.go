package bank_test

import (
	"packwright/internal/app/bank"
	"packwright/protocol"
	"packwright/protocol/lfp485"
	"packwright/protocol/pace"
	"packwright/protocol/tabos"
	"packwright/protocol/tinyafe"
	"testing"

	"github.com/stretchr/testify/require"
)

// pack takes PACE's units: 10 mV, 10 mA, % and 10 mAh.
func pack(id protocol.ID, voltage, current, charge, capacity protocol.Raw) protocol.Reading {
	return protocol.Reading{ID: id, Flags: map[protocol.Key]bool{}, Values: protocol.Values{
		"voltage_v": voltage, "current_a": current, "soc_pct": charge, "full_capacity_ah": capacity,
	}}
}

func totals(t *testing.T, family *protocol.Family, readings ...protocol.Reading) bank.Totals {
	t.Helper()
	totals, isBank := bank.Of(family, readings, nil)
	require.True(t, isBank)
	return totals
}

func TestTotalsAndShares(t *testing.T) {
	got := totals(t, pace.Family(), pack(1, 5280, -1000, 20, 10000), pack(2, 5300, -4000, 80, 30000))
	require.EqualValues(t, 52900, got.Voltage)
	require.Equal(t, "-50.0 A", got.Current.String())
	require.Equal(t, "-2.65 kW", got.Power())
	require.InDelta(t, 65, got.Charge, 1e-9)
	require.Equal(t, []bank.Pack{
		{ID: 1, Current: -10000, CurrentShare: 0.2, CapacityShare: 0.25},
		{ID: 2, Current: -40000, CurrentShare: 0.8, CapacityShare: 0.75},
	}, got.Packs)
	require.Empty(t, got.Caveat(pace.Family()))
}

func TestOnlyPacksInParallelAreABank(t *testing.T) {
	_, isBank := bank.Of(pace.Family(), []protocol.Reading{pack(1, 5280, 0, 20, 10000)}, nil)
	require.False(t, isBank)
	_, isBank = bank.Of(tinyafe.Family(), []protocol.Reading{{ID: 1}, {ID: 2}}, nil)
	require.False(t, isBank)
}

func TestAMissingOrBrokenPackMakesThemPartial(t *testing.T) {
	flat := pack(2, 0, 0, 0, 10000)
	flat.Notes = []protocol.Note{{Impossible: true}}
	got, _ := bank.Of(pace.Family(), []protocol.Reading{pack(1, 5280, 20, 50, 10000), flat}, []protocol.ID{4})
	require.True(t, got.Valid() && got.Partial())
	require.Equal(t, []protocol.ID{2, 4}, got.LeftOut)
	require.EqualValues(t, 52800, got.Voltage)
	require.False(t, got.Flowing(), "0.2 A is a sensor's offset")
}

func TestAMasterThatLacksPacksMakesThemPartial(t *testing.T) {
	master := pack(1, 5280, 0, 50, 10000)
	master.Notes = []protocol.Note{{LacksBoards: true}}
	got := totals(t, pace.Family(), master, pack(3, 5280, 0, 50, 10000))
	require.True(t, got.Valid() && got.Partial())
	require.Equal(t, "Partial: not every pack is relayed.", got.Caveat(pace.Family()))
}

func TestVoltagesCanContradictParallelWiring(t *testing.T) {
	sound, low, half := pack(1, 5280, 0, 50, 10000), pack(2, 4800, 0, 5, 10000), pack(2, 2640, 0, 50, 10000)
	got := totals(t, pace.Family(), sound, low)
	require.False(t, got.Valid())
	require.Zero(t, got.Voltage)
	require.Equal(t, "No totals: the packs read from 48.00 to 52.80 V, so they are not in parallel.",
		got.Caveat(pace.Family()))

	low.Flags["discharge_mosfet"], half.Flags["discharge_mosfet"] = false, false
	require.EqualValues(t, 52800, totals(t, pace.Family(), sound, low).Voltage, "it has switched itself off")
	require.True(t, totals(t, pace.Family(), sound, half).NotParallel)
}

func TestAnUndefinedSignComesFromTheState(t *testing.T) {
	battery := func(id protocol.ID, milliamperes protocol.Raw, state string) protocol.Reading {
		r := pack(id, 1320, milliamperes, 500, 100000)
		r.State = state
		return r
	}
	got := totals(t, lfp485.Family(),
		battery(1, 10000, protocol.StateDischarging), battery(2, -20000, protocol.StateDischarging),
		battery(3, -4000, protocol.StateCharging), battery(4, 200, "idle"), battery(5, 9000, "abnormal"))
	require.EqualValues(t, -26000, got.Current)
	require.Equal(t, []protocol.ID{5}, got.LeftOut)
}

func TestAnUnreportedCapacityComesFromWhatRemains(t *testing.T) {
	small, large, empty := pack(0, 5100, 0, 100, 0), pack(1, 5100, 0, 50, 0), pack(2, 5100, 0, 0, 0)
	small.Values["remaining_ah"], large.Values["remaining_ah"], empty.Values["remaining_ah"] = 2000, 3000, 0
	got := totals(t, tabos.Family(), small, large, empty)
	require.InDelta(t, 100*50.0/(20+60+40), got.Charge, 1e-9)
}
