package paceascii

import (
	"packwright/protocol"
	"packwright/protocol/sim"
	"packwright/protocol/sim/simtest"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// quirk may replace the simulated packs' reply. A nil frame is silence.
type quirk func(request, reply frame) *frame

type quirky struct {
	*simLine
	quirk quirk
}

func (q *quirky) Serve(heard []byte, now time.Time) (int, []byte) {
	used, reply := q.simLine.Serve(heard, now)
	if reply == nil || q.quirk == nil {
		return used, reply
	}
	request, _, _ := parseFrame(heard)
	usual, _, _ := parseFrame(reply)
	if replaced := q.quirk(request, usual); replaced != nil {
		return used, replaced.encode()
	}
	return used, nil
}

// bench is the driver on a line of simulated packs.
type bench struct {
	*testing.T
	*driver
	boards *quirky
	line   *sim.Line
}

func run(t *testing.T, name string, packs *simLine, q quirk, test func(b bench)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			boards := &quirky{packs, q}
			d, line := simtest.Connect(t, Family(), boards, nil)
			test(bench{t, d.(*driver), boards, line})
		})
	})
}

func (b bench) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b bench) read(id protocol.ID) protocol.Reading {
	b.Helper()
	r, err := b.Read(b.Context(), id)
	b.must(err)
	return r
}

// found probes every address, as a search does.
func (b bench) found() (ids []protocol.ID) {
	for _, id := range Family().Addresses.Searched() {
		if b.Probe(b.Context(), id) == nil {
			ids = append(ids, id)
		}
	}
	return ids
}

// sent lists the requests with one of the commands.
func (b bench) sent(commands ...code) (frames []frame) {
	for _, request := range b.line.Requests() {
		if f, _, _ := parseFrame(request.Frame); slices.Contains(commands, f.code) {
			frames = append(frames, f)
		}
	}
	return frames
}

// changes lists the requests that can alter a pack.
func (b bench) changes() []frame {
	commands := []code{cmdBuzzer, cmdSetClock}
	for _, g := range groups() {
		commands = append(commands, g.write)
	}
	return b.sent(commands...)
}

func upTo(n int) (ids []protocol.ID) {
	for id := range protocol.ID(n) {
		ids = append(ids, id+1)
	}
	return ids
}

func isForAll(request frame) bool {
	return (request.code == cmdAnalog || request.code == cmdStatus) && request.info[0] == allPacks
}
