package paceascii

import (
	"packwright/protocol"
	"reflect"
	"slices"
	"testing"
)

func TestPublishedFrames(t *testing.T) {
	for text, f := range map[string]frame{
		"~25014642E00201FD30\r": paceFrame(1, cmdAnalog, 1),
		"~250046000000FDAF\r":   paceFrame(0, done),
	} {
		if got := string(f.encode()); got != text {
			t.Errorf("encoded as %q, want %q", got, text)
		}
		got, n, verdict := parseFrame([]byte(text + "~25"))
		if verdict != protocol.Intact || n != len(text) || !reflect.DeepEqual(got, f) {
			t.Errorf("%q parsed as %+v of %d characters, verdict %d", text, got, n, verdict)
		}
	}
}

func TestNoFrameSurvivesAFlippedBitOrACut(t *testing.T) {
	whole := paceFrame(3, done, 0x01, 0x0E, 0x10, 0xAB).encode()
	for at := range whole {
		if _, _, verdict := parseFrame(whole[:at]); verdict != protocol.NoMatch {
			t.Errorf("its first %d characters have verdict %d", at, verdict)
		}
		for bit := range 8 {
			damaged := slices.Clone(whole)
			damaged[at] ^= 1 << bit
			f, _, verdict := parseFrame(damaged)
			if verdict == protocol.Intact && !slices.Equal(f.encode(), whole) {
				t.Errorf("%q passes", damaged)
			}
		}
	}
}

func TestTheLongestFrame(t *testing.T) {
	text := paceFrame(1, done, make([]byte, longestInfo/2)...).encode()
	if f, n, verdict := parseFrame(text); verdict != protocol.Intact || n != len(text) || len(f.info) != 2047 {
		t.Errorf("got %d bytes of INFO in %d characters, verdict %d", len(f.info), n, verdict)
	}
}

// FuzzInfo gives the decoders any INFO, which the checksums keep from a fuzzer of whole frames.
func FuzzInfo(f *testing.F) {
	demo := newDemo()
	for _, request := range []frame{
		paceFrame(1, cmdAnalog, allPacks), paceFrame(1, cmdStatus, allPacks), paceFrame(1, cmdAnalog, 2),
		paceFrame(1, cmdRecord, 0, 0), paceFrame(1, 0xDB), paceFrame(1, 0xDD),
	} {
		_, info := demo.answer(demo.packs[0], request, noon())
		f.Add(info)
	}
	calm, _ := statusLayout().cut(demo.packs[0].status(noon()))
	busy, _ := analogLayout().cut(demo.packs[0].analog(noon()))
	f.Fuzz(func(t *testing.T, info []byte) {
		for _, l := range []layout{analogLayout(), statusLayout()} {
			records, length := l.split(info), liveHead
			for _, r := range records {
				length += 2 + len(r.cells) + len(r.sensors) + len(r.fixed) + len(r.tail)
				if l.command == cmdAnalog {
					_, _ = decodeReading(r, calm)
				} else {
					_, _ = decodeReading(busy, r)
				}
			}
			if records != nil && length != len(info) {
				t.Errorf("the records cover %d of %d bytes", length, len(info))
			}
		}
		decodeStored(info)
		for _, g := range groups() {
			held, ok := g.decode(info)
			if !ok {
				continue
			}
			written, err := g.encode(held, nil)
			negated := slices.ContainsFunc(g.fields, func(f field) bool { return f.encoding == asNegated })
			if !negated && (err != nil || !slices.Equal(written, info[:len(info)-g.unwritten])) {
				t.Errorf("%s: read %X, and would write back %X (%v)", g.name, info, written, err)
			}
		}
	})
}
