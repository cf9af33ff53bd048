package history

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"time"
)

// Quantity is what a plot shows.
type Quantity uint8

// The quantities.
const (
	Cells Quantity = iota
	Temperatures
	Current
	Spread
)

func (q Quantity) String() string {
	return [...]string{"Cells", "Temperatures", "Current", "Spread"}[q]
}

// Window is the time to plot, and the most columns to divide it into.
type Window struct {
	From, To time.Time
	Columns  int
}

// Trend is the answer to a query. Columns keep to a fixed grid, so that a
// scrolling plot does not shimmer: the first and last may overhang the window.
type Trend struct {
	Start time.Time
	Step  time.Duration
	// Series all have the same number of columns. One that has no data in the
	// window is left out.
	Series []Series
}

// Series is one line of a plot.
type Series struct {
	Label string
	// Index is the line's place among all that the query can give, for a steady colour.
	Index   int
	Scale   protocol.Scale
	Columns []Column
}

// Column is the extremes of one step of time. Between two readings of a slow
// board it repeats the earlier one.
type Column struct {
	Min, Max protocol.Raw
	// OK is false in a gap.
	OK bool
}

// Time is when a column begins.
func (t Trend) Time(column int) time.Time { return t.Start.Add(time.Duration(column) * t.Step) }

// ColumnAt finds the column that holds a time.
func (t Trend) ColumnAt(at time.Time) (column int, ok bool) {
	if len(t.Series) == 0 || at.Before(t.Start) {
		return 0, false
	}
	column = int(at.Sub(t.Start) / t.Step)
	return column, column < len(t.Series[0].Columns)
}

// Quantities lists what the family's boards can plot.
func (h *History) Quantities() []Quantity {
	return slices.DeleteFunc([]Quantity{Cells, Temperatures, Current, Spread}, func(q Quantity) bool {
		return len(h.boardLines(q)) == 0
	})
}

// line is a channel, and how to show it.
type line struct {
	channel int
	label   string
	scale   protocol.Scale
}

func volts() protocol.Scale      { return protocol.Scale{Unit: protocol.Volt, Decimals: 3} }
func millivolts() protocol.Scale { return protocol.Scale{Unit: protocol.Millivolt} }

func (h *History) boardLines(q Quantity) []line {
	var lines []line
	cells := h.family.MaxCells
	switch q {
	case Cells:
		for i := range cells {
			lines = append(lines, line{i, fmt.Sprintf("Cell %d", i+1), volts()})
		}
	case Spread:
		if cells > 0 {
			lines = append(lines, line{cells, "Spread", millivolts()})
		}
	case Temperatures:
		for i, value := range h.temperatures {
			lines = append(lines, line{cells + 1 + i, value.Label, value.Scale})
		}
	case Current:
		for _, value := range h.current {
			lines = append(lines, line{len(h.row) - 1, value.Label, value.Scale})
		}
	}
	return lines
}

// Board plots one board: each cell, each temperature, its current or its spread.
func (h *History) Board(id protocol.ID, q Quantity, w Window) Trend {
	h.mu.RLock()
	defer h.mu.RUnlock()
	if b := h.boards[id]; b != nil {
		return b.trend(h.boardLines(q), w)
	}
	return Trend{}
}

// Pack plots the whole pack: its lowest and highest cell, its coldest and
// hottest sensor, its spread, or the current of each board.
func (h *History) Pack(q Quantity, w Window) Trend {
	if q == Current {
		return h.currents(w)
	}
	degrees := protocol.Scale{Unit: protocol.Celsius, Decimals: 1}
	lines := map[Quantity][]line{
		Cells:        {{packLowest, "Lowest cell", volts()}, {packHighest, "Highest cell", volts()}},
		Temperatures: {{packColdest, "Coldest", degrees}, {packHottest, "Hottest", degrees}},
		Spread:       {{packSpread, "Spread", millivolts()}},
	}
	h.mu.RLock()
	defer h.mu.RUnlock()
	return h.pack.trend(lines[q], w)
}

// currents gives a line to each board, since nothing says how they are wired together.
func (h *History) currents(w Window) Trend {
	ids := h.IDs()
	h.mu.RLock()
	defer h.mu.RUnlock()
	var width int64
	for _, b := range h.boards {
		width = max(width, b.finest(w.From.UnixMilli()).width)
	}
	var all Trend
	for i, id := range ids {
		one := h.boards[id].trendAt(h.boardLines(Current), w, width)
		for _, series := range one.Series {
			series.Label, series.Index = h.family.Board(id), i
			all = Trend{one.Start, one.Step, append(all.Series, series)}
		}
	}
	return all
}

func (t *track) trend(lines []line, w Window) Trend {
	return t.trendAt(lines, w, t.finest(w.From.UnixMilli()).width)
}

// trendAt makes columns a multiple of width, which any finer tier's divides.
func (t *track) trendAt(lines []line, w Window, width int64) Trend {
	from, to := w.From.UnixMilli(), w.To.UnixMilli()
	if t.added == 0 || to < from || w.Columns < 1 {
		return Trend{}
	}
	start, step, count := grid(from, to, width, int64(w.Columns))
	series := make([]Series, len(lines))
	for i, l := range lines {
		series[i] = Series{Label: l.label, Index: i, Scale: l.scale, Columns: make([]Column, count)}
	}
	tier := t.finest(from)
	column := func(bucket int64) int64 { return floorDiv(bucket*tier.width-start, step) }
	// The whole ring is looked at, since a bucket before the window may reach into it.
	last := min(tier.bucket(t.last), tier.bucket(start+count*step-1))
	for bucket := max(tier.bucket(t.first), tier.bucket(t.last)-slots+1); bucket <= last; bucket++ {
		stamp, spans := tier.find(bucket)
		if stamp == nil {
			continue
		}
		for c := max(column(bucket), 0); c <= min(column(stamp.until), count-1); c++ {
			for i, l := range lines {
				series[i].Columns[c].merge(spans[l.channel])
			}
		}
	}
	series = slices.DeleteFunc(series, func(s Series) bool {
		return !slices.ContainsFunc(s.Columns, func(c Column) bool { return c.OK })
	})
	return Trend{time.UnixMilli(start), time.Duration(step) * time.Millisecond, series}
}

// grid covers from..to with whole buckets. The step depends only on the
// window's length, so that it stays the same while the window scrolls.
func grid(from, to, width, most int64) (start, step, count int64) {
	buckets := (to-from)/width + 2
	if most == 1 {
		return floorDiv(from, width) * width, buckets * width, 1
	}
	step = (buckets + most - 2) / (most - 1) * width
	start = floorDiv(from, step) * step
	return start, step, (to-start)/step + 1
}

func (c *Column) merge(s span) {
	low, high := protocol.Raw(s.low), protocol.Raw(s.high)
	switch {
	case !s.filled():
	case c.OK:
		c.Min, c.Max = min(c.Min, low), max(c.Max, high)
	default:
		*c = Column{low, high, true}
	}
}
