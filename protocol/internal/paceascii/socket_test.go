package paceascii

import (
	"errors"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/sim"
	"slices"
	"strings"
	"testing"
	"time"
)

// everyChange tries each way to alter a pack.
func (b bench) everyChange(id protocol.ID) []error {
	return []error{
		b.WriteSettings(b.Context(), id, protocol.Values{"cell_over_voltage_v": 3650}),
		b.Control(b.Context(), id, controlBuzzer, false),
		b.Control(b.Context(), id, controlClock, true),
	}
}

// givesOnlyLiveData checks that all else is refused, with a reason, before anything is sent.
func (b bench) givesOnlyLiveData(id protocol.ID, reason string) {
	b.Helper()
	failures := b.everyChange(id)
	_, settingsErr := b.ReadSettings(b.Context(), id)
	_, _, recordErr := b.ReadRecord(b.Context(), id, 0)
	identity, err := b.Identify(b.Context(), id)
	b.must(err)
	for _, err := range append(failures, settingsErr, recordErr, identity.CheckAccess()) {
		if !errors.Is(err, protocol.ErrReadOnly) || !strings.Contains(err.Error(), reason) {
			b.Errorf("got %v, want a refusal that says %q", err, reason)
		}
	}
	if sent := append(b.changes(), b.sent(0xD1, cmdRecord)...); sent != nil {
		b.Errorf("sent %v", sent)
	}
	b.read(id)
}

func TestARelayedPackIsReadOnly(t *testing.T) {
	for _, size := range []int{2, 3} {
		for _, master := range []protocol.ID{0, 1, 2} {
			for _, echo := range []bool{false, true} {
				packs := newSimLine(rs232, upTo(size)...)
				packs.packs[0].address, packs.repeatsAddress = master, echo
				run(t, fmt.Sprint(size, master, echo), packs, nil, func(b bench) {
					b.givesOnlyLiveData(2, "move the cable to this pack")
					identity, _ := b.Identify(b.Context(), 2)
					if !identity.Relayed || identity.Serial != "" || identity.Info != nil {
						b.Errorf("it has the identity %+v", identity)
					}
				})
			}
		}
	}
}

// The worst case: the count of packs is the address asked, the reply repeats
// that address, asking for all gives one pack, and there are no serial numbers.
func TestNoLossMakesAChangeLandOnTheCabledPack(t *testing.T) {
	for seed := range uint64(150) {
		packs := newSimLine(rs232, 1, 2)
		packs.repeatsAddress, packs.packs[0].serial, packs.packs[0].packSerial = true, "", ""
		firstOnly := func(request, reply frame) *frame {
			if isForAll(request) {
				request.info = []byte{1}
				_, reply.info = packs.live(packs.packs[0], request, time.Now())
			}
			return &reply
		}
		run(t, fmt.Sprint(seed), packs, firstOnly, func(b bench) {
			b.line.SetFaults(sim.Faults{Seed: seed, Drop: 0.4, Stall: 0.2, StallFor: 2 * timeout})
			if failures := b.everyChange(2); slices.Contains(failures, nil) || b.changes() != nil {
				b.Errorf("got %v, having sent %v", failures, b.changes())
			}
		})
	}
}

func TestALineThatWasRS485IsProvedAgainBeforeAChange(t *testing.T) {
	packs := newSimLine(rs485, 1, 2)
	run(t, "", packs, nil, func(b bench) {
		b.readsEach(1, 2)
		_, err := b.Identify(b.Context(), 2)
		b.must(err)
		b.line.Touch(func() { packs.socket, packs.repeatsAddress = rs232, true })
		if failures := b.everyChange(2); slices.Contains(failures, nil) || b.changes() != nil {
			b.Errorf("got %v, having sent %v", failures, b.changes())
		}
	})
}

func TestAChangeOnRS485ReachesItsOwnPack(t *testing.T) {
	for _, ids := range [][]protocol.ID{{2}, {1, 2}, {3, 2}} {
		packs := newSimLine(rs485, ids...)
		for _, p := range packs.packs {
			p.serial, p.packSerial = "", "" // alike, and yet not one pack
		}
		run(t, fmt.Sprintf("%d", ids), packs, nil, func(b bench) {
			b.must(errors.Join(b.everyChange(2)...))
			for _, p := range packs.packs {
				if changed := p.level(0xD1, 3) == 3650; changed != (p.address == 2) || p.buzzer == changed {
					b.Errorf("pack %d: trip %v, buzzer %t", p.address, p.level(0xD1, 3), p.buzzer)
				}
			}
		})
	}
}

func TestOtherFirmwareIsOnlyRead(t *testing.T) {
	for firmware, reason := range map[string]string{"4711_100A_V2": "TDT", "": "does not name its firmware"} {
		packs := newSimLine(rs485, 2, 3)
		packs.packs[1].firmware = firmware
		run(t, firmware, packs, nil, func(b bench) { b.givesOnlyLiveData(3, reason) })
	}
}

func TestLookAlikesAreNamedAndNotRead(t *testing.T) {
	for want, head := range map[string][2]uint8{
		"Pylontech": {0x20, 0x46}, "device type 4A": {0x25, 0x4A}, "device type 4F": {0x20, 0x4F},
	} {
		for _, result := range []code{done, 0x01} {
			otherMaker := func(_, reply frame) *frame {
				reply.version, reply.device, reply.code = head[0], head[1], result
				return &reply
			}
			run(t, want, newSimLine(rs485, 2), otherMaker, func(b bench) {
				_, readErr := b.Read(b.Context(), 2)
				for _, err := range []error{b.Probe(b.Context(), 2), readErr} {
					if !errors.Is(err, protocol.ErrImplausible) || !strings.Contains(err.Error(), want) {
						b.Errorf("got %v", err)
					}
				}
				if sent := b.sent(cmdAnalog, cmdStatus, cmdSerial); sent != nil {
					b.Errorf("sent %v", sent)
				}
			})
		}
	}
}

func TestNothingIsSentWhereAMasterPolls(t *testing.T) {
	run(t, "", newSimLine(rs485, 1, 2), nil, func(b bench) {
		b.line.SetFaults(sim.Faults{Chatter: paceFrame(7, cmdNumber).encode()})
		_, readErr := b.Read(b.Context(), 2)
		for _, err := range append(b.everyChange(1), b.Probe(b.Context(), 1), readErr) {
			if err == nil || !strings.Contains(err.Error(), "RS232 socket") {
				b.Errorf("got %v", err)
			}
		}
		if sent := b.line.Requests(); len(sent) > 0 {
			b.Errorf("sent %q", sent[0].Frame)
		}
	})
}

func TestOurOwnEchoIsNoMaster(t *testing.T) {
	run(t, "", newSimLine(rs485, 2, 3), nil, func(b bench) {
		b.line.SetFaults(sim.Faults{Echo: true})
		b.readsEach(2, 3)
	})
}

func TestSerialNumbers(t *testing.T) {
	for _, c := range []struct{ reply, want string }{
		{"B-17                P-9                 ", "B-17 / P-9"},
		{"B-17\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00", "B-17"},
		{"                    P-9                 more", "P-9"},
		{"                    Mar  4 2021,10:11:12", ""},
		{"                    2021-03-04          ", ""},
		{"", ""},
	} {
		serials := func(request, reply frame) *frame {
			if request.code == cmdSerial {
				reply.info = []byte(c.reply)
			}
			return &reply
		}
		run(t, c.want, newSimLine(rs232, 0), serials, func(b bench) {
			identity, err := b.Identify(b.Context(), 1)
			if err != nil || identity.Serial != c.want || (identity.Cells == 16) != (c.want == "") {
				b.Errorf("%q gives %+v, %v", c.reply, identity, err)
			}
		})
	}
}
