package paceascii

import (
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/sim"
	"packwright/protocol/sim/simtest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func (b bench) settings() protocol.Values {
	b.Helper()
	held, err := b.ReadSettings(b.Context(), 1)
	b.must(err)
	return held
}

// Each group's bytes are laid out from the description, with a first byte other than the usual 01.
func TestEveryGroupIsReadAndWrittenWhole(t *testing.T) {
	for _, c := range []struct {
		read, write   code
		held, written string
		key           protocol.Key
		old, new      protocol.Raw
	}{
		{0xD1, 0xD0, "07 0E10 0E74 0D34 0A", "07 0E10 0E42 0D34 0A", "cell_over_voltage_v", 3700, 3650},
		{0xD3, 0xD2, "00 0AF0 09C4 0B54 0A", "00 0AF0 09C4 0B54 14", "cell_under_voltage_delay_s", 10, 20},
		{0xD5, 0xD4, "02 E100 E740 D2F0 0A", "02 E101 E740 D2F0 0A", "pack_over_voltage_alarm_v", 57600, 57601},
		{0xD7, 0xD6, "03 AF00 9C40 B540 0A", "03 AF00 9C40 B541 0A", "pack_under_voltage_release_v", 46400, 46401},
		{0xD9, 0xD8, "04 0064 0190 0A", "04 0064 012C 0A", "charge_over_current_a", 400, 300},
		{0xDB, 0xDA, "05 FF9C FE70 0A", "05 0064 012C 0A", "discharge_over_current_a", 400, 300},
		{0xE3, 0xE2, "0190 04 010203", "0190 08", "discharge_over_current_2_delay_s", 4, 8},
		{0xE5, 0xE4, "0C", "0D", "short_circuit_delay_s", 12, 13},
		{0xB6, 0xB5, "0D48 0014", "0D48 0019", "balancing_difference_mv", 20, 25},
		{0xA0, 0xA8, "0C1C 0007", "0C1C 0100", "sleep_delay_s", 7, 256},
		{0xAF, 0xAE, "DAC0 03E8 0A", "DAC0 03E8 0F", "low_soc_alarm_pct", 10, 15},
		{
			0xDD, 0xDC, "06 0C9E 0CD0 0C9E 0CD0 0D02 0CD1", "06 0C9E 0CD0 0C9E 0CD0 0D03 0CD1",
			"discharge_over_temperature_c", 600, 601,
		},
		{
			0xDF, 0xDE, "08 0ADC 0AAA 0ADD 0A14 09E2 0A15", "08 0ADC 0A78 0ADD 0A14 09E2 0A15",
			"charge_under_temperature_c", 0, -50,
		},
		{0xE1, 0xE0, "09 0E2E 0EF6 0DFC", "09 0E2E 0EF6 0DFD", "mosfet_over_temperature_release_c", 850, 851},
		{
			0xE7, 0xE6, "0A 0A14 09E2 0A15 0D34 0D66 0D35", "0A 0A14 09E3 0A15 0D34 0D66 0D35",
			"ambient_under_temperature_c", -200, -199,
		},
		{0xED, 0xEE, "0050", "0051", keyLimiterStart, 80, 81},
		{0xEB, 0xEC, "FF 03 01", "FF 18 01", keyRS485Protocol, 3, 24}, // the unlisted code is kept
	} {
		packs := newSimLine(rs232, 1)
		packs.packs[0].groups[c.read] = simtest.Hex(c.held)
		run(t, string(c.key), packs, nil, func(b bench) {
			before := b.settings()
			if before[c.key] != c.old {
				b.Errorf("it reads %d, want %d", before[c.key], c.old)
			}
			for _, batch := range b.Batches(before, protocol.Values{c.key: c.new}) {
				b.must(b.WriteSettings(b.Context(), 1, batch))
			}
			sent := b.changes()
			if len(sent) != 1 || sent[0].code != c.write || !slices.Equal(sent[0].info, simtest.Hex(c.written)) {
				b.Errorf("sent %X, want %X with %s", sent, c.write, c.written)
			}
			before[c.key] = c.new
			if diff := cmp.Diff(before, b.settings()); diff != "" {
				b.Error(diff)
			}
		})
	}
}

func TestSettingsAreThoseOfTheModbusMap(t *testing.T) {
	var lacking []protocol.Key
	for _, shared := range pacetable.Settings() {
		own, ok := Family().Setting(shared.Key)
		own.Register = shared.Register
		if !ok {
			lacking = append(lacking, shared.Key)
		} else if diff := cmp.Diff(shared, own); diff != "" {
			t.Error(diff)
		}
	}
	want := []protocol.Key{"charge_over_current_2_a", "charge_over_current_2_delay_s"}
	if !slices.Equal(lacking, want) {
		t.Errorf("it lacks %v, want %v", lacking, want)
	}
}

func TestInverterCodes(t *testing.T) {
	for key, names := range map[protocol.Key]map[protocol.Raw]string{
		keyCANProtocol:   {0: "pace", 3: "victron", 11: "must", 16: "pylon_v202", 22: "sofar_v21003", 23: "23"},
		keyRS485Protocol: {0: "pace_modbus", 9: "ep", 13: "srne", 20: "rongke", 24: "leoch_v106", 255: "255"},
		keyProtocolMode:  {0: "automatic", 1: "manual"},
	} {
		s, _ := Family().Setting(key)
		for raw, name := range names {
			if s.Text(raw) != name || s.Warning == "" {
				t.Errorf("%s %d is %q with the warning %q, want %q", key, raw, s.Text(raw), s.Warning, name)
			}
		}
	}
}

func TestAnOddGroupCostsOnlyItself(t *testing.T) {
	for name, odd := range map[string]func(reply frame) *frame{
		"unknown": func(frame) *frame { return new(paceFrame(1, unknownCommand)) },
		"refused": func(reply frame) *frame { return new(paceFrame(1, refused, reply.info...)) },
		"longer":  func(reply frame) *frame { return new(paceFrame(1, done, append(reply.info, 0, 0)...)) },
		"shorter": func(reply frame) *frame { return new(paceFrame(1, done, reply.info[:4]...)) },
		"empty":   func(frame) *frame { return new(paceFrame(1, done)) },
		"ignored": func(frame) *frame { return nil },
	} {
		run(t, name, newSimLine(rs232, 1), nil, func(b bench) {
			want := b.settings()
			for _, key := range []protocol.Key{"_alarm_a", "_a", "_delay_s"} {
				delete(want, "charge_over_current"+key)
			}
			b.driver = newDriver(b.link)
			b.line.Touch(func() {
				b.boards.quirk = func(request, reply frame) *frame {
					if request.code == 0xD9 {
						return odd(reply)
					}
					return &reply
				}
			})
			if diff := cmp.Diff(want, b.settings()); diff != "" {
				b.Error(diff)
			}
			err := b.WriteSettings(b.Context(), 1, protocol.Values{"charge_over_current_a": 120})
			if err == nil || b.changes() != nil {
				b.Errorf("got %v, having sent %v", err, b.changes())
			}
			b.must(b.WriteSettings(b.Context(), 1, protocol.Values{"discharge_over_current_a": 120}))
		})
	}
}

func TestDamageThatKeepsTheChecksumIsNotWrittenBack(t *testing.T) {
	damaged := false
	once := func(request, reply frame) *frame {
		if request.code == 0xD1 && !damaged {
			damaged = true
			reply.info[0] = 0x10 // the same characters as 01
		}
		return &reply
	}
	run(t, "", newSimLine(rs232, 1), once, func(b bench) {
		err := b.WriteSettings(b.Context(), 1, protocol.Values{"cell_over_voltage_v": 3650})
		if !protocol.IsLineFault(err) || b.changes() != nil {
			b.Errorf("got %v, having sent %v", err, b.changes())
		}
	})
}

func TestAValueThatDoesNotFitIsNotWritten(t *testing.T) {
	run(t, "", newSimLine(rs232, 1), nil, func(b bench) {
		for _, batch := range []protocol.Values{
			{"short_circuit_delay_s": 256},
			{"discharge_over_current_a": -5},
			{"pack_over_voltage_v": 65536},
			{"mosfet_over_temperature_c": -2731},
			{"cell_over_voltage_v": 3650, "cell_under_voltage_v": 2600},
			{},
		} {
			if err := b.WriteSettings(b.Context(), 1, batch); err == nil || b.changes() != nil {
				b.Fatalf("%v: got %v, having sent %v", batch, err, b.changes())
			}
		}
	})
}

func TestTheClockIsSetAndReadBack(t *testing.T) {
	run(t, "", newSimLine(rs232, 1), nil, func(b bench) {
		time.Sleep(400 * 24 * time.Hour)
		b.must(b.Control(b.Context(), 1, controlClock, true))
		if off := b.boards.packs[0].clockOff.Abs(); off > 2*time.Second {
			b.Errorf("the clock is %s off", off)
		}
		b.line.Touch(func() {
			b.boards.quirk = func(_, reply frame) *frame {
				b.boards.packs[0].clockOff = time.Hour
				return &reply
			}
		})
		err := b.Control(b.Context(), 1, controlClock, true)
		if !protocol.IsRefusal(err) || !strings.Contains(err.Error(), "its clock reads") {
			b.Errorf("a clock that is not stored gives %v", err)
		}
	})
}

func TestAStoredRecord(t *testing.T) {
	info := simtest.Hex("19 0C 1F 17 3B 3A  02 0CE5 0CE6" + sixSensors + "FF6E 19CB 0FA0 1F40 00 06 AB")
	want := protocol.StoredRecord{
		Time: "2025-12-31 23:59:58", Cells: []protocol.Millivolts{3301, 3302}, Status: []byte{0x00, 0x06, 0xAB},
		Values: protocol.Values{
			"current_a": -146, "voltage_v": 6603, "remaining_ah": 4000, "full_capacity_ah": 8000,
			"sensor_1_temperature_c": 200, "sensor_2_temperature_c": 201, "sensor_3_temperature_c": 202,
			"sensor_4_temperature_c": 203, "mosfet_temperature_c": 300, "ambient_temperature_c": -50,
		},
	}
	if diff := cmp.Diff(want, decodeStored(info)); diff != "" {
		t.Error(diff)
	}
}

func TestLateAndLostRepliesShiftNoRecord(t *testing.T) {
	for seed := range uint64(10) {
		run(t, fmt.Sprint(seed), newSimLine(rs232, 1), nil, func(b bench) {
			p := b.boards.packs[0]
			b.line.SetFaults(sim.Faults{Seed: seed, Drop: 0.05, Stall: 0.05, StallFor: 2 * timeout})
			start := time.Now()
			for index := 0; index <= p.records; {
				got, found, err := b.ReadRecord(b.Context(), 1, uint16(index))
				if err != nil {
					continue
				}
				if want := p.stored(index, time.Now()); found != (want != nil) || !cmp.Equal(got, decodeStored(want)) {
					b.Fatalf("record %d is %v, want %v", index, got, decodeStored(want))
				}
				index++
			}
			if took := time.Since(start); took > time.Duration(p.records)*900*time.Millisecond {
				b.Errorf("%d records took %s: one lost reply slows all that follow", p.records, took)
			}
		})
	}
}
