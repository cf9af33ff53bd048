package history

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"runtime"
	"slices"
	"testing"
	"time"
)

func epoch() time.Time { return time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC) }

func reading(id protocol.ID, after time.Duration, cells ...protocol.Millivolts) protocol.Reading {
	return protocol.Reading{ID: id, Time: epoch().Add(after), Cells: cells}
}

func gaps(s Series) (n int) {
	for i, c := range s.Columns[1:] {
		if c.OK && !s.Columns[i].OK {
			n++
		}
	}
	return n
}

func TestThinningKeepsExtremesAtAnyLength(t *testing.T) {
	for _, length := range []time.Duration{time.Minute, time.Hour, 24 * time.Hour, 90 * 24 * time.Hour} {
		h := New(tinyafe.Family())
		for i := range 5000 {
			h.Add(reading(1, length/5000*time.Duration(i), 3700+map[int]protocol.Millivolts{7: -500, 4000: 400}[i]))
		}
		for _, most := range []int{1, 2, 333} {
			columns := h.Board(1, Cells, Window{epoch(), epoch().Add(length), most}).Series[0].Columns
			low, high := protocol.Raw(3700), protocol.Raw(3700)
			for _, c := range columns {
				if c.OK {
					low, high = min(low, c.Min), max(high, c.Max)
				}
			}
			if low != 3200 || high != 4100 || len(columns) > most || gaps(Series{Columns: columns}) > 0 {
				t.Errorf("%s in %d columns: %d to %d in %d", length, most, low, high, len(columns))
			}
		}
	}
}

func TestGaps(t *testing.T) {
	for name, test := range map[string]struct {
		seconds         []int
		lossAfter, want int
	}{
		"a slow board": {[]int{0, 6, 12, 18, 24, 30}, -1, 0},
		"a silence":    {[]int{0, 1, 2, 3, 20, 21}, -1, 1},
		"a loss":       {[]int{0, 1, 2, 3, 4, 5}, 2, 1},
	} {
		h := New(tinyafe.Family())
		for _, s := range test.seconds {
			h.Add(reading(1, time.Duration(s)*time.Second, 3700))
			if s == test.lossAfter {
				h.MarkLoss()
			}
		}
		w := Window{epoch(), epoch().Add(time.Minute), 600}
		board, pack := gaps(h.Board(1, Cells, w).Series[0]), gaps(h.Pack(Cells, w).Series[0])
		if board != test.want || pack != test.want {
			t.Errorf("%s: %d and %d gaps, want %d", name, board, pack, test.want)
		}
	}
}

func TestPackSpreadSpansAllBoardsFromTheStart(t *testing.T) {
	h := New(tinyafe.Family())
	for i := range 10 {
		h.Add(reading(1, time.Duration(i)*time.Second, 3700, 3705))
		h.Add(reading(2, time.Duration(i)*time.Second, 3720, 3730))
	}
	got := h.Pack(Spread, Window{epoch(), epoch().Add(time.Minute), 1}).Series[0].Columns[0]
	if want := (Column{30, 30, true}); got != want {
		t.Errorf("spread = %v, want %v", got, want)
	}
}

func TestHeldLastsUntilReset(t *testing.T) {
	h := New(tinyafe.Family())
	for _, mv := range []protocol.Millivolts{3700, 3100, 3701} {
		h.Add(reading(1, 0, mv))
	}
	before := h.Held(1)
	h.ResetHeld()
	h.Add(reading(1, 0, 3650))
	if got := append(before, h.Held(1)...); !slices.Equal(got, []Held{{3100, 3701}, {3650, 3650}}) {
		t.Errorf("held = %v", got)
	}
}

func TestAFollowedPackHasAllItsMemoryAfterOneReading(t *testing.T) {
	h := New(tinyafe.Family())
	samples := make(chan monitor.Sample, 1)
	samples <- monitor.Sample{Reading: reading(1, 0, 3700)}
	close(samples)
	h.Follow(&monitor.Feed{C: samples})
	for i, tier := range slices.Concat(h.boards[1].tiers, h.pack.tiers) {
		if slices.Contains(tier.chunks[:], nil) {
			t.Errorf("tier %d has yet to grow", i)
		}
	}
}

// fill adds 62 hours at a rising pace, which uses every slot of every tier.
func fill(boards protocol.ID) (*History, time.Time) {
	h, cells := New(tinyafe.Family()), make([]protocol.Millivolts, 16)
	var after time.Duration
	for _, step := range []time.Duration{96 * time.Second, 12 * time.Second, 2 * time.Second, 200 * time.Millisecond} {
		for range slots {
			after += step
			for id := range boards {
				h.Add(reading(id, after, cells...))
			}
		}
	}
	return h, epoch().Add(after)
}

func BenchmarkMemory(b *testing.B) {
	for name, boards := range map[string]protocol.ID{"320 cells": 20, "at the bound": 255} {
		b.Run(name, func(b *testing.B) {
			var h *History
			for b.Loop() {
				h, _ = fill(boards)
			}
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			runtime.KeepAlive(h)
			b.ReportMetric(float64(stats.HeapAlloc)/1e6, "MB")
		})
	}
}

func BenchmarkQuery(b *testing.B) {
	h, end := fill(1)
	for b.Loop() {
		h.Board(0, Cells, Window{end.Add(-24 * time.Hour), end, 1000})
	}
}
