package pace

import (
	"errors"
	"maps"
	"math/rand/v2"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/modbus"
	"packwright/protocol/sim"
	"packwright/protocol/sim/simtest"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

// stillPack is a healthy pack whose registers stay as a test sets them.
func stillPack() *pack {
	p := newPack(1)
	p.measure(time.Unix(1, 0))
	p.duty = nil
	return p
}

func (p *pack) refuse(registers ...uint16) {
	for _, register := range registers {
		delete(p.registers, register)
	}
}

func withBoards(t *testing.T, boards protocol.Simulator, test func(*testing.T, *driver, *sim.Line)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		d, line := simtest.Connect(t, Family(), boards, nil)
		test(t, d.(*driver), line)
	})
}

func mustRead(t *testing.T, d *driver) protocol.Reading {
	t.Helper()
	r, err := d.Read(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func checkNothingIsWritten(t *testing.T, d *driver, line *sim.Line) {
	t.Helper()
	if d.WriteSettings(t.Context(), 1, protocol.Values{"cell_over_voltage_v": 3650}) == nil ||
		d.WriteText(t.Context(), 1, pacetable.Serial, "X") == nil {
		t.Error("a write was accepted")
	}
	for _, request := range line.Requests() {
		if modbus.Function(request.Frame[1]) != modbus.ReadHolding {
			t.Errorf("sent % X", request.Frame)
		}
	}
}

// Registers 0-2 and 21-36 are a real board's, from dnc392/rs485-bms-probe.
func TestEightCellBoard(t *testing.T) {
	p := stillPack()
	p.refuse(8, 13, 14)
	p.set(regCurrent, 0, 2629, 66)
	p.set(regCells, 3286, 3287, 3286, 3285, 3287, 3286, 3287, 3285, 0, 0, 0, 0, 0, 0, 0, 0,
		210, 209, 0xF830, 0xF830, 241, 209)
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, line *sim.Line) {
		r := mustRead(t, d)
		_, hasThird := r.Values["sensor_3_temperature_c"]
		if len(r.Cells) != 8 || hasThird || r.Notes != nil ||
			r.Values["voltage_v"] != 2629 || r.Values["mosfet_temperature_c"] != 241 {
			t.Errorf("got %+v", r)
		}
		line.Record()
		mustRead(t, d)
		limits, err := d.Limits(t.Context(), 1)
		if got := limits["pack_over_voltage_v"]; err != nil || got.Min != 12000 || got.Max != 36000 {
			t.Errorf("the pack's limit is %+v, %v", got, err)
		}
		if n := len(line.Requests()); n != 3 {
			t.Errorf("%d requests for a later reading and the limits, want the three blocks alone", n)
		}
	})
}

// The values are a real board's, from syssi/esphome-pace-bms issue 39.
func TestAnotherMap(t *testing.T) {
	p := stillPack()
	p.refuse(0, 1, 2, 3, 4, 5, 6, 7, 8, 13, 14)
	p.set(regCells, 0, 1544, 2991, 25083, 102, 0, 74, 5440, 1544, 15,
		10000, 7453, 10000, 257, 2, 0, 256, 100, 5550, 0, 10000, 0)
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, line *sim.Line) {
		_, readErr := d.Read(t.Context(), 1)
		_, settingsErr := d.ReadSettings(t.Context(), 1)
		for _, err := range []error{d.Probe(t.Context(), 1), readErr, settingsErr} {
			if !errors.Is(err, protocol.ErrImplausible) || !strings.Contains(err.Error(), "25.083 V") {
				t.Errorf("got %v", err)
			}
		}
		checkNothingIsWritten(t, d, line)
	})
}

func TestDeadChannelIsShownAndBlocksWrites(t *testing.T) {
	p := stillPack()
	p.set(regCells+4, 0)
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, line *sim.Line) {
		if r := mustRead(t, d); len(r.Cells) != 16 || r.Cells[4] != 0 || len(r.Notes) != 1 || !r.Notes[0].BlocksWrites {
			t.Errorf("got %+v", r)
		}
		checkNothingIsWritten(t, d, line)
	})
}

func TestSignsAbsencesAndBits(t *testing.T) {
	p := stillPack()
	p.set(regCurrent, word(-1250))
	p.set(regWarnings, 1<<15, 1<<15|1<<6, 1<<14|1<<8, 0x8001)
	p.set(regCells+15, unfitted, 0xFFFF, 0x8000)
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, _ *sim.Line) {
		r := mustRead(t, d)
		_, hasSecond := r.Values["sensor_2_temperature_c"]
		if len(r.Cells) != 15 || r.Balancing != 1 || r.Values["current_a"] != -1250 ||
			r.Values["sensor_1_temperature_c"] != -1 || hasSecond || r.State != protocol.StateCharging {
			t.Errorf("got %+v", r)
		}
		var alarms []protocol.Key
		for _, flag := range Family().Alarms(r) {
			alarms = append(alarms, flag.Key)
		}
		want := []protocol.Key{"short_circuit", "low_soc_warning", "charger_reversed"}
		if diff := cmp.Diff(want, alarms); diff != "" {
			t.Error(diff)
		}
	})
}

func TestSettingsFillTheirRegisters(t *testing.T) {
	var registers []int
	for _, s := range pacetable.Settings() {
		registers = append(registers, int(s.Register))
	}
	slices.Sort(registers)
	registers = slices.Compact(registers)
	if len(registers) != 55 || registers[0] != 60 || registers[54] != 114 {
		t.Errorf("got %v", registers)
	}
	withBoards(t, bank{1: stillPack()}, func(t *testing.T, d *driver, _ *sim.Line) {
		values, err := d.ReadSettings(t.Context(), 1)
		for key, want := range map[protocol.Key]string{
			"pack_under_voltage_release_v": "47.200 V", "discharge_under_temperature_c": "-20.0 °C",
			"short_circuit_delay_s":            "0.000300 s",
			"discharge_over_current_2_delay_s": "0.100 s", "sleep_delay_s": "300 s", "full_charge_current_a": "2.000 A",
		} {
			if s, _ := Family().Setting(key); s.Format(values[key]) != want {
				t.Errorf("%s is %s, want %s (%v)", key, s.Format(values[key]), want, err)
			}
		}
	})
}

func TestBatchesKeepTheRulesOnTheWay(t *testing.T) {
	d, random := newDriver(nil), rand.New(rand.NewPCG(1, 2))
	broken := func(v protocol.Values) bool {
		return slices.ContainsFunc(pacetable.Rules(), func(r protocol.Rule) bool { return !r.Holds(v) })
	}
	held := protocol.Values{}
	for _, s := range d.settings {
		held[s.Key] = decodeSetting(s, stillPack().registers[s.Register])
	}
	for range 30 {
		want := maps.Clone(held)
		for range 500 {
			s := d.settings[random.IntN(settingCount)]
			old := want[s.Key]
			want[s.Key] = s.Min + protocol.Raw(random.Int64N(int64(s.Max-s.Min)))
			if broken(want) {
				want[s.Key] = old
			}
		}
		for _, batch := range d.Batches(held, want) {
			maps.Copy(held, batch)
			if len(batch) != 1 || broken(held) {
				t.Fatalf("a rule is broken after %v", batch)
			}
		}
		if !maps.Equal(held, want) {
			t.Fatal("the batches left something out")
		}
	}
}

func TestText(t *testing.T) {
	p := stillPack()
	p.set(regFirmware, 0x5631, 0x1B32, 0xFFFF)
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, _ *sim.Line) {
		const full = "ABCDEFGHIJ0123456789"
		if err := d.WriteText(t.Context(), 1, pacetable.PackSerial, full); err != nil {
			t.Fatal(err)
		}
		refused := map[string]protocol.Key{
			full + "X": pacetable.Serial, "é": pacetable.Serial, "V2": pacetable.Firmware,
		}
		for text, key := range refused {
			if d.WriteText(t.Context(), 1, key, text) == nil {
				t.Errorf("%q was accepted as %s", text, key)
			}
		}
		identity, err := d.Identify(t.Context(), 1)
		want := map[protocol.Key]string{
			pacetable.Firmware: "V1?2", pacetable.Serial: "DEMO-BMS-0001", pacetable.PackSerial: full,
		}
		if err != nil || !maps.Equal(identity.Info, want) {
			t.Errorf("got %v, %v", identity, err)
		}
	})
}

func TestRefusedTextLeavesTheRest(t *testing.T) {
	p := stillPack()
	p.refuse(regSerial, regPackSerial)
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, _ *sim.Line) {
		got, err := d.Identify(t.Context(), 1)
		if err != nil || got.Serial != "" || got.Cells != 16 || got.Info[pacetable.Firmware] == "" {
			t.Errorf("got %v, %v", got, err)
		}
	})
}

// deafToText drops as many requests for text as it is told to.
type deafToText struct {
	bank
	drops int
}

func (b *deafToText) Serve(heard []byte, now time.Time) (int, []byte) {
	if heard[3] >= regFirmware && b.drops > 0 {
		b.drops--
		return len(heard), nil
	}
	return b.bank.Serve(heard, now)
}

func TestSilenceIsNotABlankSerial(t *testing.T) {
	boards := &deafToText{bank{1: stillPack()}, 8}
	withBoards(t, boards, func(t *testing.T, d *driver, line *sim.Line) {
		polling := protocol.WithPriority(t.Context(), protocol.Poll)
		if got, err := d.Identify(polling, 1); err != nil || got.Serial == "" {
			t.Errorf("after eight lost replies: %v, %v", got, err)
		}
		line.Touch(func() { boards.drops = 1000 })
		if _, err := d.Identify(t.Context(), 1); !errors.Is(err, protocol.ErrTimeout) {
			t.Errorf("a pack that has given its text before: %v", err)
		}
	})
}

func TestAPackThatIgnoresTextIsStillRead(t *testing.T) {
	withBoards(t, &deafToText{bank{1: stillPack()}, 1000}, func(t *testing.T, d *driver, _ *sim.Line) {
		if got, err := d.Identify(t.Context(), 1); err != nil || got.Cells != 16 {
			t.Errorf("got %v, %v", got, err)
		}
	})
}

func TestNothingGoesToTheBroadcastAddress(t *testing.T) {
	withBoards(t, bank{}, func(t *testing.T, d *driver, line *sim.Line) {
		err := d.WriteText(t.Context(), 0, pacetable.Serial, "X")
		if !errors.Is(err, errBroadcast) || len(line.Requests()) > 0 {
			t.Errorf("got %v after %d requests", err, len(line.Requests()))
		}
	})
}

func TestLimitsFollowAnotherPackAtTheAddress(t *testing.T) {
	p := stillPack()
	withBoards(t, bank{1: p}, func(t *testing.T, d *driver, line *sim.Line) {
		highest := func() protocol.Raw {
			_, identifyErr := d.Identify(t.Context(), 1)
			limits, err := d.Limits(t.Context(), 1)
			if err := errors.Join(identifyErr, err); err != nil {
				t.Fatal(err)
			}
			return limits["pack_over_voltage_v"].Max
		}
		before := highest()
		line.Touch(func() {
			p.set(regSerial, encodeText("ANOTHER")...)
			p.set(regCells+8, make([]uint16, 8)...)
			p.registers[regVoltage] /= 2
		})
		if after := highest(); before != 65535 || after != 36000 {
			t.Errorf("the highest pack voltage goes from %d to %d mV", before, after)
		}
	})
}

func TestRecognise(t *testing.T) {
	for heard, want := range map[string]string{
		"\x00~250246900000FDA4\r": "pack-to-pack socket",
		"~250046000000FDAF\r":     "--family pace-ascii",
		"~200246010000FDB1\r":     "Pylontech",
	} {
		if got := recognise([]byte(heard)); !strings.Contains(got, want) {
			t.Errorf("%q is explained as %q, without %q", heard, got, want)
		}
	}
	if got := recognise([]byte("$GPGGA,~12,3519\r\n")); got != "" {
		t.Errorf("another device's line is explained as %q", got)
	}
}
