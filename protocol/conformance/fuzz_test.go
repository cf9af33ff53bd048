package conformance

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/modbus"
	"slices"
	"testing"
	"time"
	"unicode"
)

// direct is a link with no wire: a simulator answers at once, and tamper may replace the reply.
type direct struct {
	tb     testing.TB
	boards protocol.Simulator
	tamper func(request, reply []byte) []byte
}

func (d direct) Do(_ context.Context, req protocol.Request) ([]byte, error) {
	_, reply := d.boards.Serve(req.Frame, time.Unix(1, 0))
	heard := d.tamper(req.Frame, reply)
	if req.Match == nil {
		return nil, nil
	}
	for at := range heard {
		n, verdict := req.Match(slices.Clip(heard[at:]))
		if verdict != protocol.Intact {
			continue
		}
		if n <= 0 || at+n > len(heard) {
			d.tb.Fatalf("%s matched %d of %d bytes", req.What, n, len(heard)-at)
		}
		frame := slices.Clip(heard[at : at+n])
		if req.Refusal != nil && req.Refusal(frame) != nil {
			return nil, req.Refusal(frame)
		}
		return frame, nil
	}
	return nil, protocol.ErrTimeout
}

// exercise makes each kind of request. Any may fail, but what succeeds must be well formed.
func exercise(tb testing.TB, f *protocol.Family, tamper func(request, reply []byte) []byte) {
	ctx, id := tb.Context(), f.Addresses.Usual[0]
	driver := f.NewDriver(direct{tb, f.NewDemo(), tamper}, nil)
	if starter, ok := driver.(protocol.Starter); ok {
		_ = starter.Start(ctx)
	}
	if r, err := driver.Read(ctx, id); err == nil && (r.ID != id || len(r.Cells) > f.MaxCells) {
		tb.Errorf("a reading of ID %d with %d cells", r.ID, len(r.Cells))
	}
	identity, _ := driver.Identify(ctx, id)
	for key, text := range identity.Info {
		if slices.ContainsFunc([]rune(text), func(r rune) bool { return !unicode.IsPrint(r) }) {
			tb.Errorf("%s is not printable: %q", key, text)
		}
	}
	if configurer, ok := driver.(protocol.Configurer); ok {
		_, _ = configurer.Limits(ctx, id)
		if values, err := configurer.ReadSettings(ctx, id); err == nil {
			_ = configurer.WriteSettings(ctx, id, configurer.Batches(values, values)[0])
		}
	}
	if controller, ok := driver.(protocol.Controller); ok {
		_ = controller.Control(ctx, id, f.Controls[0].Key, true)
	}
	if reader, ok := driver.(protocol.RecordReader); ok {
		_, _, _ = reader.ReadRecord(ctx, id, 0)
	}
}

// eachExchange gives the exchanges of every family with its demo, as seeds.
func eachExchange(f *testing.F, seed func(family, turn uint8, request, reply []byte)) {
	for i, family := range families.All() {
		var turn uint8
		exercise(f, family, func(request, reply []byte) []byte {
			seed(uint8(i), turn, request, reply)
			turn++
			return reply
		})
	}
}

// withChecksums gives a frame as it is and with each kind of checksum put
// right, which a fuzzer would not manage by itself.
func withChecksums(frame []byte) [][]byte {
	const shortest = 6
	if len(frame) < shortest {
		return [][]byte{frame}
	}
	summed := func(from, at int) []byte {
		fixed := slices.Clone(frame)
		fixed[at] = 0
		for _, b := range frame[from:at] {
			fixed[at] += b
		}
		return fixed
	}
	sealed := modbus.Seal(frame[:len(frame)-modbus.CRCLen]...)
	return [][]byte{frame, sealed, summed(0, len(frame)-1), summed(2, len(frame)-3), withTextSum(frame)}
}

// withTextSum ends a line of hex with minus the sum of its characters.
func withTextSum(frame []byte) []byte {
	body := slices.Clone(frame[:len(frame)-len("FFFF\r")])
	var sum uint16
	for _, c := range body[1:] {
		sum += uint16(c)
	}
	return fmt.Appendf(body, "%04X\r", -sum)
}

// FuzzReplies replaces one reply, for every family's matchers and decoders.
func FuzzReplies(f *testing.F) {
	eachExchange(f, func(family, turn uint8, _, reply []byte) { f.Add(family, turn, reply) })
	all := families.All()
	f.Fuzz(func(t *testing.T, index, turn uint8, heard []byte) {
		family := all[int(index)%len(all)]
		if family.Recognise != nil {
			family.Recognise(heard)
		}
		for _, frame := range withChecksums(heard) {
			left := int(turn)
			exercise(t, family, func(_, reply []byte) []byte {
				left--
				if left == -1 {
					return frame
				}
				return reply
			})
		}
	})
}

// FuzzRequests is for the simulated boards, which other programs may talk to.
func FuzzRequests(f *testing.F) {
	eachExchange(f, func(family, _ uint8, request, _ []byte) { f.Add(family, request) })
	all := families.All()
	f.Fuzz(func(t *testing.T, index uint8, request []byte) {
		family := all[int(index)%len(all)]
		boards := family.NewDemo()
		driver := family.NewDriver(direct{t, boards, func(_, reply []byte) []byte { return reply }}, nil)
		if starter, ok := driver.(protocol.Starter); ok {
			_ = starter.Start(t.Context())
		}
		for _, heard := range withChecksums(request) {
			for len(heard) > 0 {
				used, _ := boards.Serve(slices.Clip(heard), time.Unix(1, 0))
				if used < 0 || used > len(heard) {
					t.Fatalf("used %d of %d bytes", used, len(heard))
				}
				if used == 0 {
					break
				}
				heard = heard[used:]
			}
		}
		// Whatever was written to them must not crash the next reading.
		_, _ = driver.Read(t.Context(), family.Addresses.Usual[0])
	})
}
