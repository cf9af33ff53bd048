package record

import (
	"bytes"
	"errors"
	"os"
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/app/history"
	"packwright/app/monitor"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

func fullReading() protocol.Reading {
	r := protocol.Reading{
		ID: 1, Time: time.Date(2026, 3, 21, 14, 5, 9, 0, time.FixedZone("", 3600)), State: "active",
		Cells: slices.Repeat([]protocol.Millivolts{3712}, 16), Values: protocol.Values{},
	}
	for _, value := range tinyafe.Family().Values {
		r.Values[value.Key] = 251
	}
	return r
}

type disk struct {
	mu   sync.Mutex
	data bytes.Buffer
	full bool
}

func (d *disk) Write(p []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.full {
		return 0, syscall.ENOSPC
	}
	return d.data.Write(p)
}

func (*disk) Sync() error  { return nil }
func (*disk) Close() error { return nil }

func TestFlushesEverySecondAndReportsAFullDisk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d, samples := &disk{}, make(chan monitor.Sample)
		endFeed := sync.OnceFunc(func() { close(samples) })
		r, err := start("a.csv", d, tinyafe.Family(), samples, endFeed, Options{DecimalComma: true})
		if err != nil {
			t.Fatal(err)
		}
		reading := fullReading()
		reading.Cells = reading.Cells[:1]
		samples <- monitor.Sample{Reading: reading, Dropped: 4}
		time.Sleep(flushEvery + time.Millisecond)
		d.mu.Lock()
		got := d.data.String()
		d.full = true
		d.mu.Unlock()
		if !strings.Contains(got, "\r\n2026-03-21T14:05:09.000+01:00;1;3,712;;") ||
			!strings.HasSuffix(got, ";4;tinyafe;2026-03-21 14:05:09;2026-03-21T14:05:09;0,000\r\n") {
			t.Errorf("file = %q", got)
		}
		samples <- monitor.Sample{Reading: reading}
		before := time.Now()
		<-r.Done()
		if err := r.Stop(); !errors.Is(err, ErrDiskFull) || time.Since(before) > flushEvery {
			t.Errorf("after %s: %v", time.Since(before), err)
		}
	})
}

func TestGoesOnAcrossAReconnectAndOpensAgain(t *testing.T) {
	for _, family := range families.All() {
		path := filepath.Join(t.TempDir(), "a.csv")
		synctest.Test(t, func(t *testing.T) {
			bench := sim.NewDemo(family)
			query := scan.Query{Config: connection.Config{Ports: bench}, Port: sim.DemoPort, Family: family}
			conn, err := scan.First(t.Context(), query)
			if err != nil {
				t.Fatal(err)
			}
			defer conn.Close()
			id := conn.IDs()[0]
			m := monitor.Start(conn, []protocol.ID{id})
			defer m.Stop()
			r, err := Start(path, family, m.Subscribe(), Options{Every: DefaultEvery})
			if err != nil {
				t.Fatal(err)
			}
			time.Sleep(10 * time.Second)
			line := bench.Pull(sim.DemoPort)
			time.Sleep(20 * time.Second)
			bench.Plug(sim.DemoPort, line)
			time.Sleep(10 * time.Second)
			if err := r.Stop(); err != nil {
				t.Fatal(err)
			}
			opened, err := Load(t.Context(), path, nil)
			if err != nil || opened.Rows != r.Rows() || opened.Notes != nil {
				t.Fatalf("%s: %+v, %v", family.Name, opened, err)
			}
			h := opened.History
			from, to, _ := h.Span()
			trend := h.Board(id, h.Quantities()[0], history.Window{From: from, To: to, Columns: 400})
			hasData := map[time.Duration]bool{5 * time.Second: true, 20 * time.Second: false, 35 * time.Second: true}
			for after, want := range hasData {
				if c, ok := trend.ColumnAt(from.Add(after)); !ok || trend.Series[0].Columns[c].OK != want {
					t.Errorf("%s: data after %s: want %t", family.Name, after, want)
				}
			}
		})
	}
}

func TestNeverOverwritesUnasked(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.csv")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := create(path, false)
	if data, _ := os.ReadFile(path); !errors.Is(err, ErrExists) || string(data) != "old" {
		t.Errorf("error = %v, file = %q", err, data)
	}
}

func TestThinnerKeepsTheBeatOfEachBoard(t *testing.T) {
	thinner, r, kept := newThinner(time.Second), fullReading(), 0
	for range 1000 { // 130 s
		r.Time = r.Time.Add(130 * time.Millisecond)
		for r.ID = range 2 {
			if thinner.keep(r) {
				kept++
			}
		}
	}
	if kept != 260 {
		t.Errorf("kept %d, want 260", kept)
	}
}

func TestTextIsNeverAFormula(t *testing.T) {
	var log events.Log
	log.Add(events.Write, " =1+1", "a;@b\n\"c\"")
	if got, want := string(EventsCSV(&log, false)), `,write, '=1+1,"a;'@b ""c""",`; !strings.Contains(got, want) {
		t.Errorf("got %q, want it to hold %q", got, want)
	}
}

func BenchmarkRow(b *testing.B) {
	e, r := encoder{family: tinyafe.Family()}, fullReading()
	for b.Loop() {
		e.reading(r, 0)
	}
}
