package equalizer

import (
	"errors"
	"packwright/protocol"
	"packwright/protocol/sim/simtest"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"
)

const statusRequest = "55 AA 01 FF 00 00 FF"

// datasheetStatus is the datasheet's reply, filled up to its 24 cells.
func datasheetStatus() []byte {
	return simtest.Hex("EB 90 01 FF 1E D3 0F 69 14 13 02 00 00 00 07 00 00 00 05 03 E8 01 14" +
		strings.Repeat("0F 69", 24) + "00 16 6F")
}

func read(t *testing.T, reply []byte) (r protocol.Reading, err error) {
	synctest.Test(t, func(t *testing.T) {
		d, _ := simtest.Connect(t, Family(), simtest.Script{{Request: simtest.Hex(statusRequest), Reply: reply}}, nil)
		r, err = d.Read(t.Context(), 1)
	})
	return r, err
}

func altered(at int, values ...byte) []byte {
	frame := datasheetStatus()
	copy(frame[at:], values)
	return seal(frame[:replyLen-1])
}

func TestDatasheetStatus(t *testing.T) {
	r, err := read(t, datasheetStatus())
	want := protocol.Values{
		valueVoltage:     7891,
		valueAverage:     3945,
		valueCurrent:     0,
		valueDetected:    20,
		valueTemperature: 220,
	}
	if diff := cmp.Diff(want, r.Values); err != nil || diff != "" {
		t.Fatal(err, diff)
	}
	if !slices.Equal(r.Cells, slices.Repeat([]protocol.Millivolts{3945}, 20)) || r.State != stateIdle ||
		len(r.Notes) != 1 ||
		r.Notes[0].BlocksWrites {
		t.Errorf("got %+v", r)
	}
}

func TestDatasheetWrites(t *testing.T) {
	for _, c := range []struct {
		batch              protocol.Values
		request, head, sum string
	}{
		{protocol.Values{settingCells: 16}, "55 AA 01 F0 00 10 00", "EB 90 01 F0 00 10", "7C"},
		{protocol.Values{settingDifference: 10}, "55 AA 01 F2 00 0A FC", "EB 90 01 F2 00 0A", "78"},
		{protocol.Values{settingCurrent: 500}, "55 AA 01 F4 01 F4 E9", "EB 90 01 F4 01 F4", "65"},
		{protocol.Values{settingSwitch: 1}, "55 AA 01 F6 00 01 F7", "EB 90 01 F6 00 01", "73"},
	} {
		synctest.Test(t, func(t *testing.T) {
			script := simtest.Script{
				{Request: simtest.Hex(c.request), Reply: simtest.Hex(c.head + strings.Repeat("00", 67) + c.sum)},
			}
			d, _ := simtest.Connect(t, Family(), script, nil)
			if err := d.(protocol.Configurer).WriteSettings(t.Context(), 1, c.batch); err != nil {
				t.Errorf("%v: %v", c.batch, err)
			}
		})
	}
}

// The values are a real 17-cell board's, from syssi/esphome-jk-bms.
func TestRealBoard(t *testing.T) {
	b := &board{
		id:          1,
		temperature: 163,
		held:        map[byte]uint16{cmdCells: 17, cmdDifference: 11, cmdCurrent: 2000, cmdSwitch: 1},
		cells: []float64{
			3321, 3323, 3323, 3323, 3323, 3324, 3323, 3323, 3323,
			3324, 3323, 3323, 3323, 3323, 3324, 3323, 3323,
		},
	}
	_, frame := b.Serve(simtest.Hex(statusRequest), b.started)
	frame[atAlarms] = bitCellCount
	r, err := read(t, seal(frame[:replyLen-1]))
	if err != nil || len(r.Cells) != 17 || r.Values[valueTemperature] != 163 || r.Notes != nil ||
		Family().Alarms(r) != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestAlarmsAndDirection(t *testing.T) {
	r, err := read(t, altered(atDetected, 19, 0, 0, bitDischarging, bitResistance|bitOverVoltage))
	if err != nil || len(Family().Alarms(r)) != 3 || r.State != stateDischarging {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestAGoodChecksumIsNotEnough(t *testing.T) {
	for name, c := range map[string]struct {
		reply []byte
		want  error
	}{
		"other address": {altered(atID, 2), protocol.ErrTimeout},
		"other command": {altered(atCommand, cmdCells), protocol.ErrTimeout},
		"25 cells":      {altered(atDetected, 25), protocol.ErrChecksum},
		"switch at 2":   {altered(atSwitch, 2), protocol.ErrChecksum},
		"a 20 V cell":   {altered(atCells, 0x4F), protocol.ErrImplausible},
	} {
		if _, err := read(t, c.reply); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestTemperatureScale(t *testing.T) {
	for scale, want := range map[string][]protocol.Raw{
		"auto":      {-163, -50, 163, 101, 22},
		scaleWhole:  {-1630, -50, 1630, 1010, 220},
		scaleTenths: {-163, -5, 163, 101, 22},
	} {
		synctest.Test(t, func(t *testing.T) {
			b := newDemo()
			d, line := simtest.Connect(t, Family(), b, protocol.Options{optionScale: scale})
			for i, sent := range []int16{-163, -5, 163, 101, 22} {
				line.Touch(func() { b.temperature = sent })
				r, err := d.Read(t.Context(), 1)
				unconfirmed := scale == "auto" && i == 1
				if r.Values[valueTemperature] != want[i] || (r.Notes != nil) != unconfirmed {
					t.Errorf("%s: %d reads as %d with notes %v (%v)",
						scale, sent, r.Values[valueTemperature], r.Notes, err)
				}
			}
		})
	}
}

func TestAKeptValueIsARefusal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		b := newDemo()
		b.mostCurrent = 1000
		d, _ := simtest.Connect(t, Family(), b, nil)
		err := d.(protocol.Configurer).WriteSettings(t.Context(), 1, protocol.Values{settingCurrent: 2000})
		if !protocol.IsRefusal(err) || !strings.Contains(err.Error(), "keeps 1.000 A") {
			t.Errorf("got %v", err)
		}
	})
}

func TestBalancingGoesOffFirstAndOnLast(t *testing.T) {
	for position, want := range [][]protocol.Values{
		{{settingSwitch: 0}, {settingCells: 8}},
		{{settingCells: 8}, {settingSwitch: 1}},
	} {
		got := new(driver).Batches(nil, protocol.Values{settingCells: 8, settingSwitch: protocol.Raw(position)})
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}
