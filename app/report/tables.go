package report

import (
	"cmp"
	"fmt"
	"packwright/app/inspect"
	"packwright/protocol"
	"slices"
)

// valuesAcross is how many readings fit across a page.
const valuesAcross = 7

// table is plain text in rows; the first column heads each row.
type table struct {
	Class string
	Head  []string
	Rows  [][]string
	// Marked holds the indexes of the rows that stand out.
	Marked map[int]bool
}

func (t *table) orNil() *table {
	if len(t.Rows) == 0 {
		return nil
	}
	return t
}

// column is one thing that each board reads.
type column struct {
	label string
	text  func(protocol.Reading) string
}

// readingColumns leaves out the values without a role where there are cells:
// those are sums and extremes that the heat map already shows.
func (r Report) readingColumns() []column {
	family := r.Evidence.Family
	var columns []column
	if len(family.States) > 0 {
		columns = append(columns, column{"State", family.StateLabel})
	}
	for _, value := range family.Values {
		isVoltage := value.Scale.Unit == protocol.Volt || value.Scale.Unit == protocol.Millivolt
		onMap := family.MaxCells > 0 && value.Role == protocol.RoleOther && isVoltage
		anyHas := slices.ContainsFunc(r.Evidence.Boards, func(b inspect.Board) bool {
			_, has := b.Last.Values[value.Key]
			return has
		})
		if !onMap && (anyHas || !value.Optional) {
			columns = append(columns, column{value.Label, value.Text})
		}
	}
	return columns
}

func (r Report) readings() []*table {
	columns := r.readingColumns()
	parts := max(1, (len(columns)+valuesAcross-1)/valuesAcross)
	var tables []*table
	for part := range slices.Chunk(columns, max(1, (len(columns)+parts-1)/parts)) {
		t := &table{Head: []string{"ID"}}
		for _, c := range part {
			t.Head = append(t.Head, c.label)
		}
		for _, b := range r.Evidence.Boards {
			row := []string{fmt.Sprint(b.ID)}
			for _, c := range part {
				if b.Readings == 0 {
					row = append(row, r.absence(b.ID))
				} else {
					row = append(row, c.text(b.Last))
				}
			}
			t.Rows = append(t.Rows, row)
		}
		if len(t.Rows) > 0 {
			tables = append(tables, t)
		}
	}
	return tables
}

func (r Report) boards() *table {
	if r.Evidence.Recording != "" { // it holds neither identities nor requests
		return nil
	}
	t := &table{Head: []string{"ID"}}
	for _, field := range r.Evidence.Family.Info {
		t.Head = append(t.Head, field.Label)
	}
	t.Head = append(t.Head, "Failed requests")
	for _, b := range r.Evidence.Boards {
		row := []string{fmt.Sprint(b.ID)}
		for _, field := range r.Evidence.Family.Info {
			if b.Identity.Relayed {
				row = append(row, "not relayed")
			} else {
				row = append(row, cmp.Or(b.Identity.Info[field.Key], "not reported"))
			}
		}
		t.Rows = append(t.Rows, append(row, fmt.Sprintf("%d of %d", b.Link.Failures(), b.Link.Requests)))
	}
	return t.orNil()
}

func (r Report) since() *table {
	t := &table{Class: "since", Head: []string{"Where", "What", "Then", "Now"}}
	for _, d := range r.Differences {
		t.Rows = append(t.Rows, []string{d.Place, d.What, d.Before, d.Now})
	}
	return t.orNil()
}
