package paceascii

import (
	"errors"
	"maps"
	"packwright/protocol"
	"packwright/protocol/sim/simtest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func noon() time.Time { return time.Date(2025, 6, 1, 12, 0, 0, 0, time.UTC) }

// fourCells is an analog record laid out from the description: 3.301 to 3.304 V,
// -12.34 A, 13.210 V, 40 of 80 Ah, 7 cycles, 100 Ah by design.
func fourCells(t *testing.T, sensors, tail string) record {
	t.Helper()
	text := "04 0CE5 0CE6 0CE7 0CE8" + sensors + "FB2E 339A 0FA0 09 1F40 0007 2710" + tail
	r, ok := analogLayout().cut(simtest.Hex(text))
	if !ok {
		t.Fatal("the record is not recognised")
	}
	return r
}

const sixSensors = "06 0B72 0B73 0B74 0B75 0BD6 0A78"

func calm() record {
	return record{cells: make([]byte, 4), sensors: make([]byte, 6), fixed: make([]byte, 12)}
}

func TestLiveValues(t *testing.T) {
	common := protocol.Values{
		"current_a": -1234, "voltage_v": 13210, "remaining_ah": 4000, "full_capacity_ah": 8000, "cycles": 7,
		"design_capacity_ah": 10000, "soc_pct": 50, "sensor_1_temperature_c": 200, "sensor_2_temperature_c": 201,
		"sensor_3_temperature_c": 202, "sensor_4_temperature_c": 203,
	}
	for name, c := range map[string]struct {
		sensors, tail string
		more          protocol.Values
	}{
		"four sensors": {"04 0B72 0B73 0B74 0B75", "", nil},
		"six sensors":  {sixSensors, "", protocol.Values{"mosfet_temperature_c": 300, "ambient_temperature_c": -50}},
		"eight sensors": {"08 0B72 0B73 0B74 0B75 0B76 0B77 0B78 0B79", "", protocol.Values{
			"sensor_5_temperature_c": 204, "sensor_6_temperature_c": 205, "sensor_7_temperature_c": 206,
			"sensor_8_temperature_c": 207,
		}},
		"the tail's charge": {"04 0B72 0B73 0B74 0B75", "33 FFFF", protocol.Values{"soc_pct": 51}},
		"no charge in it":   {"04 0B72 0B73 0B74 0B75", "FF", nil},
	} {
		r, err := decodeReading(fourCells(t, c.sensors, c.tail), calm())
		want := maps.Clone(common)
		maps.Copy(want, c.more)
		if diff := cmp.Diff(want, r.Values); diff != "" || err != nil {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
		cells := []protocol.Millivolts{3301, 3302, 3303, 3304}
		if !slices.Equal(r.Cells, cells) || r.State != protocol.StateDischarging || r.Notes != nil {
			t.Errorf("%s: got cells %v, state %q and notes %v", name, r.Cells, r.State, r.Notes)
		}
	}
}

func TestEveryStatusBit(t *testing.T) {
	const voltages = "cell_over_voltage cell_under_voltage pack_over_voltage pack_under_voltage "
	const currents = "charge_over_current discharge_over_current "
	const cells = "charge_over_temperature discharge_over_temperature charge_under_temperature " +
		"discharge_under_temperature "
	const ambient = "ambient_over_temperature ambient_under_temperature "
	for _, c := range []struct {
		at           int
		keys, suffix string
	}{
		{atProtect1, voltages + currents + "short_circuit unnamed_protection_7_warning", ""},
		{atProtect2, cells + "mosfet_over_temperature " + ambient + "protection_bit_15", ""},
		{atAlarm1, voltages + currents + "unnamed_alarm_6 unnamed_alarm_7", "_warning"},
		{atAlarm2, cells + ambient + "mosfet_over_temperature low_soc", "_warning"},
		{atFault, "charge_mosfet_fault discharge_mosfet_fault temperature_sensor_fault unnamed_fault_3_warning " +
			"cell_fault front_end_fault unnamed_fault_6_warning unnamed_fault_7_warning", ""},
		{atIndicator, "charge_limiter charge_mosfet discharge_mosfet discharging charger_reversed " +
			"charger_present - -", ""},
		{atControl, "buzzer_enabled - - charge_limiter_low_gear charge_limiter_disabled led_alarm_disabled - -", ""},
	} {
		for bit, key := range strings.Fields(c.keys) {
			status := calm()
			status.fixed[c.at] = 1 << bit
			if got := setFlags(status); got != strings.TrimPrefix(key+c.suffix, "-") {
				t.Errorf("bit %d of byte %d sets %q, want %s%s", bit, c.at, got, key, c.suffix)
			}
		}
	}
	status := calm()
	status.fixed[atProtect2], status.fixed[atControl] = 0x80, 0xFF
	if alarms := Family().Alarms(protocol.Reading{Flags: decodeFlags(status)}); alarms != nil {
		t.Errorf("being full and the control bits raise %v", alarms)
	}
}

func setFlags(status record) string {
	flags := decodeFlags(status)
	maps.DeleteFunc(flags, func(_ protocol.Key, set bool) bool { return !set })
	var keys []string
	for key := range flags {
		keys = append(keys, string(key))
	}
	slices.Sort(keys)
	return strings.Join(keys, " ")
}

func TestCodesRaiseAlarms(t *testing.T) {
	for want, set := range map[string]func(record){
		"cell_under_voltage_warning":       func(r record) { r.cells[3] = 1 },
		"cell_over_voltage_warning":        func(r record) { r.cells[0] = 2 },
		"cell_fault":                       func(r record) { r.cells[1] = 0xF0 },
		"sensor_under_temperature_warning": func(r record) { r.sensors[5] = 1 },
		"sensor_over_temperature_warning":  func(r record) { r.sensors[0] = 2 },
		"temperature_sensor_fault":         func(r record) { r.sensors[2] = 0x80 },
		"charge_over_current_warning":      func(r record) { r.fixed[0] = 2 },
		"pack_under_voltage_warning":       func(r record) { r.fixed[1] = 1 },
		"discharge_over_current_warning":   func(r record) { r.fixed[2] = 2 },
		"measurement_fault":                func(r record) { r.fixed[1] = 0xF0 },
	} {
		status := calm()
		set(status)
		if got := setFlags(status); got != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
}

func TestBalancingStartsAtCellOne(t *testing.T) {
	p := newSimPack(1)
	analog, _ := analogLayout().cut(p.analog(noon()))
	status := calm()
	status.fixed[atBalance1], status.fixed[atBalance2] = 0x01, 0x80
	if r, err := decodeReading(analog, status); err != nil || r.Balancing != 1<<0|1<<15 {
		t.Errorf("got %016b, %v; want cells 1 and 16", r.Balancing, err)
	}
}

func TestAReadingIsJudgedAsAWhole(t *testing.T) {
	openWire := fourCells(t, sixSensors, "")
	copy(openWire.cells, words(0, 6603))
	r, err := decodeReading(openWire, calm())
	if _, impossible := r.Impossible(); err != nil || !impossible {
		t.Errorf("an open wire gives notes %v and %v", r.Notes, err)
	}
	otherUnits := fourCells(t, sixSensors, "")
	copy(otherUnits.fixed[atVoltage:], words(132))
	if _, err := decodeReading(otherUnits, calm()); !errors.Is(err, protocol.ErrImplausible) {
		t.Errorf("a pack of 0.132 V gives %v", err)
	}
}
