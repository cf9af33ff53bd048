package plausible_test

import (
	"maps"
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
	"packwright/protocol/pace"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type cells = map[int]protocol.Millivolts

// pack is a sound 16-cell pack, with some values and cells replaced.
func pack(values protocol.Values, replaced cells) protocol.Reading {
	r := protocol.Reading{
		Cells:  slices.Repeat([]protocol.Millivolts{3300}, 16),
		Values: protocol.Values{"voltage_v": 5280, "soc_pct": 76, "soh_pct": 100, "sensor_1_temperature_c": 231},
	}
	maps.Copy(r.Values, values)
	for number, mv := range replaced {
		r.Cells[number-1] = mv
	}
	return r
}

func TestImpossibleReadingsAreRefused(t *testing.T) {
	for evidence, r := range map[string]protocol.Reading{
		"Charge would read 760 %":          pack(protocol.Values{"soc_pct": 760}, nil),
		"Health would read 500 %":          pack(protocol.Values{"soh_pct": 500}, nil),
		"Sensor 1 would read 298.1 °C":     pack(protocol.Values{"sensor_1_temperature_c": 2981}, nil),
		"Sensor 1 would read -273.1 °C":    pack(protocol.Values{"sensor_1_temperature_c": -2731}, nil),
		"the pack would be at 0.160 V":     pack(protocol.Values{"voltage_v": 16}, nil),
		"the pack would be at 5.280 V":     pack(protocol.Values{"voltage_v": 528}, nil),
		"the pack would be at 528.000 V":   pack(protocol.Values{"voltage_v": 52800}, nil),
		"cell 4 would be at 25.083 V":      pack(nil, cells{4: 25083}),
		"cell 9 would be at 7.453 V":       pack(nil, cells{2: 5440, 5: 15, 9: 7453}),
		"9 of its 16 cells would be below": pack(nil, cells{1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8, 9: 9}),
	} {
		_, err := plausible.Judge(pace.Family().Values, r)
		require.ErrorIs(t, err, protocol.ErrImplausible, evidence)
		require.ErrorContains(t, err, evidence)
		require.ErrorContains(t, err, "another register map, or its sense wires")
	}
}

func TestAPackInTroubleIsStillRead(t *testing.T) {
	for name, r := range map[string]protocol.Reading{
		"on fire":          pack(protocol.Values{"sensor_1_temperature_c": 1500}, nil),
		"an open probe":    pack(protocol.Values{"sensor_1_temperature_c": -500}, nil),
		"better than new":  pack(protocol.Values{"soh_pct": 104}, nil),
		"overcharged":      pack(nil, cells{3: 4700}),
		"two dead cells":   pack(nil, cells{3: 0, 9: 0}),
		"a connector off":  pack(nil, cells{1: 0, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0, 7: 0, 8: 0}),
		"a voltage 9% off": pack(protocol.Values{"voltage_v": 4800}, nil),
	} {
		notes, err := plausible.Judge(pace.Family().Values, r)
		require.NoError(t, err, name)
		require.Empty(t, notes, name)
	}
}

func TestAnOpenWireIsShownAndBlocksWrites(t *testing.T) {
	for evidence, wild := range map[string]cells{
		"Cell 5 reads 6.614 V, which no cell can, and cell 4 beside it 0.000 V": {4: 0, 5: 6614},
		"Cell 1 reads 6.600 V, which no cell can, and cell 2 beside it 0.000 V": {1: 6600, 2: 0},
		"Cell 16 reads 65.535 V":                     {15: 6614, 16: 65535},
		"Cell 6 reads 9.900 V":                       {4: 0, 5: 0, 6: 9900},
		"Cell 12 reads 6.601 V":                      {4: 0, 5: 6600, 11: 0, 12: 6601},
		"Cell 8 reads 5.400 V, which no cell can. A": {7: 1200, 8: 5400},
	} {
		notes, err := plausible.Judge(pace.Family().Values, pack(nil, wild))
		require.NoError(t, err, evidence)
		require.Len(t, notes, 1)
		require.Contains(t, notes[0].Text, evidence)
		require.True(t, notes[0].Impossible && notes[0].BlocksWrites)
	}
}

func TestABatteryWithoutCellsAtZeroVoltsIsFaulty(t *testing.T) {
	notes, err := plausible.Judge(pace.Family().Values, protocol.Reading{Values: protocol.Values{"voltage_v": 0}})
	require.NoError(t, err)
	require.Equal(t, []protocol.Note{plausible.Flat(0)}, notes)
}
