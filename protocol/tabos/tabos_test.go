package tabos

import (
	"bytes"
	"errors"
	"packwright/protocol"
	"packwright/protocol/can"
	"packwright/protocol/sim/simtest"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"
)

const fullRequest = "AF FA 60 05 01 60 7F 07 4C AF A0"

// The three CAN frames of sample, and the first of another report.
const (
	first   = "t460860010314EEFB2000\r"
	second  = "t46086002FFFFC1004362\r"
	third   = "t46086003160DA0AFC9FF\r"
	another = "t460860010414EEFB2000\r"
)

func sample() protocol.Values {
	return protocol.Values{
		"voltage_v": 5123, "current_a": -1042, "soc_pct": 67, "soh_pct": 98, "time_to_empty_s": 193,
		"remaining_ah": 3350, "remaining_wh": 0xAFA0, "temperature_c": -55,
	}
}

func read(t *testing.T, family *protocol.Family, request, reply []byte) (r protocol.Reading, err error) {
	synctest.Test(t, func(t *testing.T) {
		d, _ := simtest.Connect(t, family, simtest.Script{{Request: request, Reply: reply}}, nil)
		r, err = d.Read(t.Context(), 0)
	})
	return r, err
}

// The reply is the datasheet's with its checksum put right.
func TestSimulatorAnswersAsTheDatasheet(t *testing.T) {
	packs := &fleet{{words: report{voltage: 0x4F57, temperature: 0x010F}}}
	for request, want := range map[string]string{
		"AF FA 60 05 01 60 45 00 0B AF A0": "AF FA 60 09 03 60 4F 57 00 00 01 0F 82 AF A0",
		"AF FA 60 05 01 60 7F 07 0B AF A0": "AF FA 60 07 1F 08 05 01 60 0B FF AF A0",
	} {
		if _, reply := packs.Serve(simtest.Hex(request), time.Time{}); !bytes.Equal(reply, simtest.Hex(want)) {
			t.Errorf("got % X, want %s", reply, want)
		}
	}
}

func TestSerialReplyThatHoldsTheEndMarker(t *testing.T) {
	reply := serialFrame(0x60, cmdReport, 0x60, simtest.Hex("1403 FBEE 0043 0020 FFFF 00C1 FFC9 0062 0D16 AFA0")...)
	r, err := read(t, Family(), simtest.Hex(fullRequest), reply)
	diff := cmp.Diff(sample(), r.Values)
	if err != nil || diff != "" || !r.Flags["under_temperature"] || r.State != stateDischarging {
		t.Errorf("got %+v, %v\n%s", r, err, diff)
	}
}

func TestDatasheetErrorReply(t *testing.T) {
	_, err := read(t, Family(), simtest.Hex(fullRequest), simtest.Hex("AF FA 60 07 1F 03 11 10 05 89 38 AF A0"))
	if !protocol.IsRefusal(err) || !strings.Contains(err.Error(), "wrong length and command") {
		t.Errorf("got %v", err)
	}
}

func TestCANReplies(t *testing.T) {
	request := []byte("t46086000000000000000\r")
	for name, reply := range map[string]string{
		"plain":        first + second + third,
		"acknowledged": "z\r" + first + "\a" + second + "\r" + third,
		"timestamps":   strings.ReplaceAll(first+second+third, "\r", "EA5F\r"),
		"other traffic": first + "t461861020000000000FF\rT1234567810A\r" + second +
			"t46086004FFFFFFFFFFFF\rt46\r" + third,
		"joined mid-way":  second + third + first + second + third,
		"half then whole": another + second + first + second + third,
	} {
		r, err := read(t, CANFamily(), request, []byte(reply))
		if diff := cmp.Diff(sample(), r.Values); err != nil || diff != "" || !r.Flags["under_temperature"] {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
	for name, reply := range map[string]string{
		"two halves":   another + second + first + third,
		"out of order": first + third + second,
		"short frame":  first + "t46076002FFFFC10043\r" + third,
	} {
		if r, err := read(t, CANFamily(), request, []byte(reply)); !errors.Is(err, protocol.ErrTimeout) {
			t.Errorf("%s: got %+v, %v", name, r, err)
		}
	}
}

func TestAutomaticMode(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		packs := newDemo()
		packs[1].streaming = true // someone else's doing
		driver, line := simtest.Connect(t, CANFamily(), &can.Adapter{Bus: packs}, nil)
		d, ctx := driver.(*canDriver), t.Context()
		expect := func(step string, err error, want bool) {
			t.Helper()
			line.Touch(func() {
				if err != nil || packs[0].streaming != want || !packs[1].streaming {
					t.Errorf("%s: %v; streaming is %t and %t", step, err, packs[0].streaming, packs[1].streaming)
				}
			})
		}
		expect("read a streaming pack", d.Probe(ctx, 1), false)
		expect("on", d.Control(ctx, 0, controlAutomatic, true), true)
		expect("read", d.Probe(ctx, 0), true)
		expect("off", d.Control(ctx, 0, controlAutomatic, false), false)
		expect("on again", d.Control(ctx, 0, controlAutomatic, true), true)
		expect("leave", d.Stop(ctx), false)
		var sent []string
		for _, request := range line.Requests() {
			sent = append(sent, string(request.Frame))
		}
		all := strings.Join(sent, "")
		if !strings.HasPrefix(all, "C\rS6\rO\rt") || !strings.HasSuffix(all, "t4608AA60000000000000\rC\r") {
			t.Errorf("sent %q", all)
		}
	})
}

func TestAnAbsentPackAcknowledgesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, _ := simtest.Connect(t, CANFamily(), CANFamily().NewDemo(), nil)
		for _, on := range []bool{true, false} {
			err := d.(protocol.Controller).Control(t.Context(), 9, controlAutomatic, on)
			if !errors.Is(err, protocol.ErrTimeout) {
				t.Errorf("switching to %t: %v", on, err)
			}
		}
	})
}

func TestAPackAtZeroVoltsIsReadAsFaulty(t *testing.T) {
	reply := serialFrame(0x60, cmdReport, 0x60, simtest.Hex("0000 0000 0000 0002 FFFF FFFF 00FA 0062 0000 0000")...)
	r, err := read(t, Family(), simtest.Hex(fullRequest), reply)
	if _, impossible := r.Impossible(); err != nil || !impossible || !r.Flags["pack_under_voltage"] {
		t.Errorf("got %+v, %v", r, err)
	}
}
