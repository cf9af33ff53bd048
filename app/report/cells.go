package report

import (
	"fmt"
	"html/template"
	"packwright/app/heatmap"
	"packwright/app/inspect"
	"packwright/protocol"
	"slices"
)

// roomyColumns is how many cells fit across a page in the usual type.
const roomyColumns = 18

type heatMap struct {
	Numbers []int
	Dense   bool
	Rows    []mapRow
	Median  protocol.Millivolts
	Legend  []mapCell
}

type mapRow struct {
	ID    protocol.ID
	Cells []mapCell
	// Absence says why there are no cells.
	Absence string
}

type mapCell struct {
	Text, Mark string
	Color      template.CSS
	// Named is the gravest finding that names the cell, or "".
	Named     inspect.Severity
	Balancing bool
}

// cell is one of the pack's cells.
type cell struct {
	id     protocol.ID
	number int
	mv     protocol.Millivolts
}

// cells lists every voltage, and finds the first of the lowest and of the highest.
func (r Report) cells() (all []protocol.Millivolts, lowest, highest cell) {
	for _, b := range r.Evidence.Boards {
		for i, mv := range b.Last.Cells {
			if all == nil || mv < lowest.mv {
				lowest = cell{b.ID, i + 1, mv}
			}
			if all == nil || mv > highest.mv {
				highest = cell{b.ID, i + 1, mv}
			}
			all = append(all, mv)
		}
	}
	return all, lowest, highest
}

func (r Report) cellFacts() []fact {
	all, lowest, highest := r.cells()
	if all == nil {
		return nil
	}
	family := r.Evidence.Family
	name := func(c cell) string { return fmt.Sprintf("%s (%s, cell %d)", c.mv, family.Board(c.id), c.number) }
	count := fmt.Sprint(len(all))
	if family.Series {
		count += fmt.Sprintf(" read, adding up to %s", protocol.Reading{Cells: all}.CellSum())
	}
	return []fact{
		{"Cells", count},
		{"Spread", fmt.Sprintf("%d mV", highest.mv-lowest.mv)},
		{"Lowest cell", name(lowest)},
		{"Highest cell", name(highest)},
	}
}

func (r Report) heatMap() *heatMap {
	all, lowest, highest := r.cells()
	if all == nil {
		return nil
	}
	scale := heatmap.New(all)
	m := &heatMap{Median: scale.Median, Legend: legend(scale)}
	for _, b := range r.Evidence.Boards {
		row := mapRow{ID: b.ID, Absence: r.absence(b.ID)}
		for i, mv := range b.Last.Cells {
			c := mapCell{
				Text: mv.Volts(), Color: css(scale, mv), Named: r.named(b.ID, i+1), Balancing: b.Last.Balancing.Has(i),
			}
			switch (cell{b.ID, i + 1, mv}) {
			case lowest:
				c.Mark = "▼"
			case highest:
				c.Mark = "▲"
			}
			row.Cells = append(row.Cells, c)
			if i == len(m.Numbers) {
				m.Numbers = append(m.Numbers, i+1)
			}
		}
		m.Rows = append(m.Rows, row)
	}
	for _, id := range slices.Concat(r.Evidence.Gaps, r.Evidence.Garbled, r.missing()) {
		if !slices.ContainsFunc(m.Rows, func(row mapRow) bool { return row.ID == id }) {
			m.Rows = append(m.Rows, mapRow{ID: id, Absence: r.absence(id)})
		}
	}
	slices.SortFunc(m.Rows, func(a, b mapRow) int { return int(a.ID) - int(b.ID) })
	m.Dense = len(m.Numbers) > roomyColumns
	return m
}

// missing lists the IDs that should have answered.
func (r Report) missing() []protocol.ID {
	var ids []protocol.ID
	for _, f := range r.Result.Findings {
		if f.Check == inspect.MissingID && f.ID != nil {
			ids = append(ids, *f.ID)
		}
	}
	return ids
}

// absence says why a board has no reading.
func (r Report) absence(id protocol.ID) string {
	switch {
	case r.Result.Names(id, 0, inspect.Unreadable):
		return "unreadable"
	case r.Result.Names(id, 0, inspect.MissingID):
		return "missing, not read"
	case r.Result.Names(id, 0, inspect.DuplicateID):
		return "garbled, not read"
	default:
		return "not read"
	}
}

func (r Report) named(id protocol.ID, number int) inspect.Severity {
	for _, f := range r.Result.Findings { // the gravest come first
		if f.ID != nil && *f.ID == id && slices.Contains(f.Cells, number) {
			return f.Severity
		}
	}
	return ""
}

func legend(scale heatmap.Scale) []mapCell {
	var steps []mapCell
	for off := -scale.Reach; off <= scale.Reach; off += scale.Reach / 2 {
		text := fmt.Sprintf("%+d mV", off)
		switch off {
		case -scale.Reach:
			text += " or less"
		case 0:
			text = "median"
		case scale.Reach:
			text += " or more"
		}
		steps = append(steps, mapCell{Text: text, Color: css(scale, scale.Median+off)})
	}
	return steps
}

func css(scale heatmap.Scale, mv protocol.Millivolts) template.CSS {
	c := scale.Color(mv)
	return template.CSS(fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B))
}
