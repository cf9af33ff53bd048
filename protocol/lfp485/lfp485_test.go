package lfp485

import (
	"errors"
	"packwright/protocol"
	"packwright/protocol/modbus"
	"packwright/protocol/sim/simtest"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

// The first two replies are the datasheet's, each with the 00 that its CRC shows to be missing.
func TestDatasheetFrames(t *testing.T) {
	script := simtest.Script{
		{
			Request: simtest.Hex("06 04 00 0b 00 10 81 b3"),
			Reply: simtest.Hex("06 04 20 00 31 00 10 00 8C 00 70 05 DC 05 DC 00 03 18 F8 " +
				"00 03 18 F8 00 00 00 00 04 BA 01 F4 00 01 8C E0 7E D3"),
		},
		{Request: simtest.Hex("06 04 00 81 00 03 E1 94"), Reply: simtest.Hex("06 04 06 00 00 00 00 00 00 46 A3")},
		{Request: modbus.Seal(6, 4, 1, 0, 0, 1), Reply: modbus.Seal(6, 4, 2, 0x60, 0x03)},
	}
	synctest.Test(t, func(t *testing.T) {
		d, _ := simtest.Connect(t, Family(), script, nil)
		r, err := d.Read(t.Context(), 6)
		if err != nil || r.State != "idle" || !r.Flags["discharge_permitted"] || Family().Alarms(r) != nil {
			t.Fatalf("got %+v, %v", r, err)
		}
		var got []string
		for _, v := range values() {
			got = append(got, v.Text(r))
		}
		want := []string{
			"12.10 V", "0.000 A", "50.0 %", "101.600 Ah", "203.000 Ah", "203.000 Ah",
			"14.0 V", "11.2 V", "150.0 A", "150.0 A",
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
		identity, err := d.Identify(t.Context(), 6)
		if identity.Info[infoFirmware] != "V0.03.1" || identity.Info[infoHardware] != "V0.01.0" {
			t.Errorf("got %v, %v", identity, err)
		}
	})
}

func TestBitsSignAndPlausibility(t *testing.T) {
	boards := newDemo()
	b := boards[aloneID]
	b.measure(time.Unix(1, 0))
	b.duty = nil
	b.setThousandths(regCurrent, -70.5)
	b.registers[regFaults], b.registers[regFaults+1], b.registers[regFaults+2] = 1<<1, 1<<1, 1<<12
	synctest.Test(t, func(t *testing.T) {
		d, line := simtest.Connect(t, Family(), boards, nil)
		for direction, state := range []string{"idle", "charging", "discharging", "abnormal"} {
			line.Touch(func() { b.registers[regState] = uint16(direction) << 2 })
			r, err := d.Read(t.Context(), aloneID)
			if err != nil || r.State != state || r.Flags[flagAbnormal] != (state == "abnormal") ||
				r.Values["current_a"] != -70500 || !r.Flags["cell_over_voltage"] ||
				!r.Flags["short_circuit"] || !r.Flags["hardware_fault"] {
				t.Errorf("%s: got %+v, %v", state, r, err)
			}
		}
		line.Touch(func() { b.registers[regSOC] = 0x4366 })
		if err := d.Probe(t.Context(), aloneID); !errors.Is(err, protocol.ErrImplausible) {
			t.Errorf("another device: %v", err)
		}
	})
}
