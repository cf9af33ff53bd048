package lfp485

import (
	"maps"
	"packwright/protocol"
	"packwright/protocol/sim/simtest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

type registers = map[uint16]uint16

// readWith reads the demo battery with some registers replaced.
func readWith(t *testing.T, replaced registers) (r protocol.Reading, err error) {
	boards := newDemo()
	b := boards[aloneID]
	b.measure(time.Unix(1, 0))
	b.duty = nil
	maps.Copy(b.registers, replaced)
	synctest.Test(t, func(t *testing.T) {
		d, _ := simtest.Connect(t, Family(), boards, nil)
		r, err = d.Read(t.Context(), aloneID)
	})
	return r, err
}

func TestAMeterIsNoBattery(t *testing.T) {
	for evidence, replaced := range map[string]registers{
		"at 604.94 V, with limits of 11.2 V and 14.0 V": {regVoltage: 60494},
		"with limits of 0.0 V and 0.0 V":                {regMaxVoltage: 0, regMinVoltage: 0},
		"with limits of 1719.4 V and 3276.8 V":          {regMaxVoltage: 32768, regMinVoltage: 17194},
		"hold 655.360 Ah of 203.000 Ah":                 {regRemaining: 10, regRemaining + 1: 0},
		"of 2147483.648 Ah":                             {regChargeCapacity: 0x8000, regChargeCapacity + 1: 0},
		"carry 1130758.144 A":                           {regCurrent: 0x4366, regCurrent + 1: 0},
	} {
		_, err := readWith(t, replaced)
		require.ErrorIs(t, err, protocol.ErrImplausible, evidence)
		require.ErrorContains(t, err, evidence)
	}
}

func TestAFlatBatteryIsRead(t *testing.T) {
	for voltage, faulty := range map[uint16]bool{0: true, 210: true, 950: false, 1560: false} {
		r, err := readWith(t, registers{regVoltage: voltage, regSOC: 0, regFaults: 1 << 2})
		require.NoError(t, err)
		_, impossible := r.Impossible()
		require.Equal(t, faulty, impossible, voltage)
		require.True(t, r.Flags["pack_under_voltage"])
	}
}
