package logbook

import (
	"encoding/json"
	"fmt"
	"os"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkRecognise finds one of 1,000 packs of 12 modules and 20 visits each, and reads its last visit.
func BenchmarkRecognise(b *testing.B) {
	const packs, visits, modules = 1000, 20, 12
	book := newBench(b)
	s := Sighting{Family: tinyafe.Family()}
	put := func(path string, content document) int64 { // without waiting for the disk 21,000 times
		data, err := json.MarshalIndent(content, "", " ")
		require.NoError(b, err)
		require.NoError(b, os.WriteFile(path, data, 0o666))
		return int64(len(data))
	}
	for n := range packs {
		s.Line = nil
		v := Visit{Verdict: "pass"}
		for id := range protocol.ID(modules) {
			serial := fmt.Sprintf("A0%018X%04X", n, id)
			s.Line = append(s.Line, Member{ID: id + 1, Serial: serial})
			v.Devices = append(v.Devices, Board{ID: id + 1, Serial: serial, Cells: make([]protocol.Millivolts, 16)})
		}
		p := book.newPack(nil, s, book.clock)
		require.NoError(b, os.MkdirAll(p.folder, 0o755))
		v.Header = Header{
			Format: format, Time: book.clock, Family: p.Family, Pack: fmt.Sprint("Pack ", n),
			Boards: modules, Line: s.Line,
		}
		for i := range visits {
			file := fmt.Sprintf("%05d-visit-2026-03-21.json", i+1)
			p.account(file, put(p.path(file), &v))
		}
		p.Format = format
		p.takeIn(v.Header, v.Verdict)
		put(p.path(summaryFile), p)
	}
	for b.Loop() {
		match, err := book.Recognise(s)
		require.NoError(b, err)
		require.Equal(b, visits, match.Pack.Visits)
		for v := range match.Pack.Newest() {
			require.Equal(b, "Pack 999", v.Pack)
			break
		}
	}
}
