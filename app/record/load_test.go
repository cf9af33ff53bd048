package record

import (
	"bufio"
	"context"
	"errors"
	"os"
	"packwright/app/history"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// fixture is the first format, which every later version must open. Never change the file.
func fixture(t testing.TB) string {
	data, err := os.ReadFile("testdata/format1.csv")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func readText(ctx context.Context, text string) (*Recording, error) {
	return read(ctx, strings.NewReader(text), nil, func() {})
}

func TestOpensFormat1HoweverItWasSaved(t *testing.T) {
	for name, edits := range map[string][]string{
		"as recorded":    {"\n", "\r\n"},
		"old Mac":        {"\n", "\r"},
		"decimal commas": {",", ";", ".", ","},
		"tabs":           {",", "\t"},
		"a title":        {"time,", "\uFEFFPack A\n\ntime,"},
		"zeros trimmed":  {"3.700", "3.7", "4.210", "4.2099999999999999"},
		"dotted dates":   {"2026-03-21T", "21.03.2026 ", ".000+01:00", ""},
		"US dates":       {"2026-03-21T14", "3/21/2026 2", ".000+01:00", " PM"},
		"unknown family": {"tinyafe", "future", "voltage_v", "total_v"},
		"accounting":     {"-12.3", "(12.3)", "-12.0", "12.0-", "3.706", "3.706 V"},
	} {
		t.Run(name, func(t *testing.T) {
			r, err := readText(t.Context(), strings.NewReplacer(edits...).Replace(fixture(t)))
			if err != nil {
				t.Fatal(err)
			}
			from, to, _ := r.History.Span()
			held, want := r.History.Held(1), history.Held{Lowest: 3706, Highest: 4210}
			if r.Rows != 3 || to.Sub(from) != 2*time.Second || len(held) != 4 || held[3] != want {
				t.Errorf("%d rows over %s, holding %v", r.Rows, to.Sub(from), held)
			}
			sensors := r.History.Board(1, history.Temperatures, history.Window{From: from, To: to, Columns: 1}).Series
			if len(sensors) != 2 || sensors[1].Columns[0] != (history.Column{Min: -123, Max: -120, OK: true}) {
				t.Errorf("sensors = %v", sensors)
			}
		})
	}
}

func TestACutRowIsNeverMisread(t *testing.T) {
	text := fixture(t)
	for cut := strings.Index(text, "2026-03-21T14:05:11") + 1; cut < strings.LastIndex(text, ","); cut++ {
		r, err := readText(t.Context(), text[:cut]+"\x00\x00")
		if err != nil || r.Rows != 2 || !slices.Contains(r.Notes, "The last row was cut short and is left out.") {
			t.Fatalf("cut at %d: %+v, %v", cut, r, err)
		}
	}
}

func TestSaysWhyAFileCannotBeOpened(t *testing.T) {
	for want, text := range map[string]string{
		"not a Packwright recording": "a,b\n1,2\n",
		"no readings":                "time,id,cell_1_v\n",
		"day/month or month/day":     "time,id,cell_1_v\n01/02/2026 10:00:00,1,3.7\n",
		"for thousands":              "time,id,cell_1_v\n2026-01-02 10:00:00,1,3712\n",
	} {
		if _, err := readText(t.Context(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestNotesRowsSortedByID(t *testing.T) {
	r, err := readText(t.Context(), "time,id,cell_1_v\n2026-01-02T10:01:00Z,1,3.7\n2026-01-02T10:00:00Z,2,3.7\n")
	if err != nil || len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "Sort them by time") {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestLoadCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Load(ctx, "testdata/format1.csv", nil); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(fixture(f))
	f.Add("time;id;cell_1_v;x_c\n21.03.2026 14:05;1;3,7;1e1\n46000,5;2;3;\n")
	f.Fuzz(func(t *testing.T, text string) {
		r, err := readText(t.Context(), text)
		if err != nil {
			return
		}
		from, to, ok := r.History.Span()
		for _, s := range r.History.Pack(history.Cells, history.Window{From: from, To: to, Columns: 50}).Series {
			ok = ok && len(s.Columns) <= 50
		}
		if !ok {
			t.Error("the recording opened but cannot be plotted")
		}
	})
}

func BenchmarkLoadMillionRows(b *testing.B) {
	path := filepath.Join(b.TempDir(), "million.csv")
	f, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	out, e, r := bufio.NewWriter(f), encoder{family: tinyafe.Family()}, fullReading()
	_, _ = out.Write(e.header()) // Flush reports any failure
	for i := range 1_000_000 {
		r.ID, r.Time = protocol.ID(i%20+1), r.Time.Add(50*time.Millisecond)
		_, _ = out.Write(e.reading(r, 0))
	}
	if err := errors.Join(out.Flush(), f.Close()); err != nil {
		b.Fatal(err)
	}
	var recording *Recording
	for b.Loop() {
		recording, err = Load(b.Context(), path, nil)
		if err != nil || recording.Rows != 1_000_000 {
			b.Fatal(recording, err)
		}
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	runtime.KeepAlive(recording)
	b.ReportMetric(float64(stats.HeapAlloc)/1e6, "MB")
}
