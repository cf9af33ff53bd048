package report

import (
	"cmp"
	"fmt"
	"packwright/app/connection"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
	"strings"
)

// valuesAcross is how many readings fit across a page.
const valuesAcross = 7

// table is plain text in rows; the first column heads each row.
type table struct {
	Class string
	Head  []string
	Rows  [][]string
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
		if value.Role != protocol.RoleOther || family.MaxCells == 0 || value.Scale.Unit != protocol.Volt && value.Scale.Unit != protocol.Millivolt {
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
			if b.Readings == 0 {
				continue
			}
			row := []string{fmt.Sprint(b.ID)}
			for _, c := range part {
				row = append(row, c.text(b.Last))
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
	t := &table{Head: []string{"ID"}}
	for _, field := range r.Evidence.Family.Info {
		t.Head = append(t.Head, field.Label)
	}
	t.Head = append(t.Head, "Failed requests")
	for _, b := range r.Evidence.Boards {
		row := []string{fmt.Sprint(b.ID)}
		for _, field := range r.Evidence.Family.Info {
			row = append(row, cmp.Or(b.Identity.Info[field.Key], "not reported"))
		}
		t.Rows = append(t.Rows, append(row, fmt.Sprintf("%d of %d", b.Link.Failures(), b.Link.Requests)))
	}
	return t.orNil()
}

func (r Report) settings() *table {
	t := &table{Class: "settings", Head: []string{"Setting", "Value", "Exceptions"}}
	usual := r.Evidence.UsualSettings()
	for _, s := range r.Evidence.Family.Settings {
		if raw, ok := usual[s.Key]; ok {
			t.Rows = append(t.Rows, []string{s.Label, s.Format(raw), r.exceptions(s, raw)})
		}
	}
	return t.orNil()
}

// exceptions names the boards that hold something other than the usual value.
func (r Report) exceptions(s protocol.Setting, usual protocol.Raw) string {
	var texts []string
	holders := map[string][]protocol.ID{}
	for _, b := range r.Evidence.Boards {
		text := "not read"
		if raw, ok := b.Settings[s.Key]; ok && raw == usual {
			continue
		} else if ok {
			text = s.Format(raw)
		}
		if holders[text] == nil {
			texts = append(texts, text)
		}
		holders[text] = append(holders[text], b.ID)
	}
	for i, text := range texts {
		texts[i] = text + " on " + connection.NameBoards(r.Evidence.Family, holders[text])
	}
	return strings.Join(texts, "; ")
}

func (r Report) changed() *table {
	t := &table{Head: []string{"Time", "Boards", "Change", "Result"}}
	for _, entry := range r.Changes {
		if entry.Family == r.Evidence.Family.Name {
			t.Rows = append(t.Rows, r.changeRows(entry)...)
		}
	}
	return t.orNil()
}

// changeRows gives one row to all the boards on which a change ended alike.
func (r Report) changeRows(entry journal.Entry) [][]string {
	type outcome struct{ change, result string }
	var order []outcome
	boards := map[outcome][]protocol.ID{}
	for _, b := range entry.Boards {
		if !r.concerns(entry, b) {
			continue
		}
		for _, change := range describe(r.Evidence.Family, entry.Action, b) {
			o := outcome{change, string(b.Result)}
			if b.Error != "" {
				o.result += ": " + b.Error
			}
			if boards[o] == nil {
				order = append(order, o)
			}
			boards[o] = append(boards[o], b.ID)
		}
	}
	rows := make([][]string, len(order))
	for i, o := range order {
		when := entry.Time.In(r.Evidence.Started.Location()).Format("2006-01-02 15:04")
		rows[i] = []string{when, connection.NameBoards(r.Evidence.Family, boards[o]), o.change, o.result}
	}
	return rows
}

func describe(family *protocol.Family, action journal.Action, b journal.Board) []string {
	prefix := map[journal.Action]string{journal.Undo: "Undo: ", journal.Defaults: "Factory defaults: "}[action]
	var texts []string
	for _, change := range b.Changes {
		texts = append(texts, prefix+change.Describe(family))
	}
	if texts == nil && action == journal.Defaults {
		return []string{"Factory defaults"}
	}
	return texts
}

// concerns goes by serial number where there is one, since an ID may have changed.
func (r Report) concerns(entry journal.Entry, changed journal.Board) bool {
	if changed.Serial == "" {
		return entry.Port == r.Evidence.Port
	}
	return slices.ContainsFunc(r.Evidence.Boards, func(b inspect.Board) bool { return b.Identity.Serial == changed.Serial })
}
