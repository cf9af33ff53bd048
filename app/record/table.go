package record

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"
)

// mostCells is as many as a [protocol.CellSet] can name.
const mostCells = 32

// table is what a header says about the rows below it. Columns are found by
// name, so they may have been moved, added or deleted.
type table struct {
	separator         byte
	width             int
	columns           map[string]int
	time, id, dropped int
	cells             []int
	// source is the family that the first row names, and family is the part of it that is plotted.
	source, family *protocol.Family
	values         []int // the column of each of family.Values
	clock          clock
	reading        protocol.Reading // used again for each row
}

// parseHeader returns nil for a line that is no header.
func parseHeader(line []byte) (*table, error) {
	for _, separator := range []byte(",;\t|") {
		t := &table{separator: separator, columns: map[string]int{}, dropped: -1}
		var twice string
		for i, field := range splitFields(nil, line, separator) {
			name := strings.ReplaceAll(strings.ToLower(string(field)), " ", "_")
			if _, seen := t.columns[name]; seen && name != "" {
				twice = name
			} else if name != "" {
				t.columns[name], t.width = i, i+1
			}
		}
		if !t.findColumns() {
			continue
		}
		if twice != "" {
			return nil, fmt.Errorf("two columns are named %.40q; delete or rename one", twice)
		}
		return t, t.findCells()
	}
	return nil, nil
}

func (t *table) findColumns() bool {
	var hasTime, hasID bool
	for _, name := range []string{columnTime, columnLocalTime, columnLocalISO} {
		if !hasTime {
			t.time, hasTime = t.columns[name]
		}
	}
	t.id, hasID = t.columns[columnID]
	if i, ok := t.columns[columnDropped]; ok {
		t.dropped = i
	}
	return hasTime && hasID && len(t.columns) > 2
}

func (t *table) findCells() error {
	for i := range mostCells {
		column, ok := t.columns[cellColumn(i)]
		if ok && i > len(t.cells) {
			missing := cellColumn(len(t.cells))
			return fmt.Errorf("the column %s is missing; put it back, or open the original file", missing)
		} else if ok {
			t.cells = append(t.cells, column)
		}
	}
	return nil
}

// isHeader recognises the header again, as in two files joined together.
func (t *table) isHeader(fields [][]byte) bool {
	return t.id < len(fields) && bytes.EqualFold(fields[t.id], []byte(columnID))
}

// rejoin reports whether the rows under a later header can be read. It may differ
// by the columns at its end, as when recordings by two versions were joined.
func (t *table) rejoin(line []byte) bool {
	next, err := parseHeader(line)
	if err != nil || next == nil {
		return false
	}
	for name, i := range t.columns {
		j, ok := next.columns[name]
		optional := name == columnLocalTime || name == columnLocalISO || name == columnElapsed
		if ok && i != j || !ok && !optional {
			return false
		}
	}
	t.width = next.width
	return true
}

// adopt takes labels and resolutions from the family that a row names. For a
// family that this version does not know, the columns' names must do.
func (t *table) adopt(fields [][]byte) {
	if known := t.recognise(fields); known != nil {
		t.source = t.withinFile(*known)
	} else {
		t.source = &protocol.Family{
			Title: "Unknown family", Noun: "board", MaxCells: len(t.cells), Values: t.guessValues(),
		}
	}
	t.family = &protocol.Family{
		Name: t.source.Name, Title: t.source.Title, Noun: t.source.Noun, Series: t.source.Series,
		MaxCells: len(t.cells),
	}
	t.values, t.reading.Values = nil, protocol.Values{}
	for _, value := range t.source.Values {
		plotted := value.Role.IsTemperature() || value.Role == protocol.RoleCurrent
		if i, ok := t.columns[string(value.Key)]; ok && plotted {
			t.family.Values, t.values = append(t.family.Values, value), append(t.values, i)
		}
	}
}

// withinFile drops the values and flags that the file has no column for.
func (t *table) withinFile(family protocol.Family) *protocol.Family {
	family.Values = slices.DeleteFunc(slices.Clone(family.Values), func(value protocol.Value) bool {
		return !t.has(string(value.Key))
	})
	family.Flags = slices.DeleteFunc(slices.Clone(family.Flags), func(flag protocol.Flag) bool {
		if flag.Kind.IsAlarm() {
			return !t.has(columnAlarms)
		}
		return !t.has(string(flag.Key))
	})
	return &family
}

func (t *table) has(column string) bool {
	_, ok := t.columns[column]
	return ok
}

// recognise goes by the family column, or else finds a family whose values are all there.
func (t *table) recognise(fields [][]byte) *protocol.Family {
	if i, ok := t.columns[columnFamily]; ok {
		if known, err := families.Named(string(fields[i])); err == nil {
			return known
		}
	}
	missing := func(value protocol.Value) bool { return !t.has(string(value.Key)) }
	for _, known := range families.All() {
		if known.MaxCells == len(t.cells) && !slices.ContainsFunc(known.Values, missing) {
			return known
		}
	}
	return nil
}

func (t *table) guessValues() []protocol.Value {
	values := []protocol.Value{{
		Key: "current_a", Label: "Current", Role: protocol.RoleCurrent,
		Scale: protocol.Scale{Unit: protocol.Ampere, Decimals: 3},
	}}
	for _, name := range slices.Sorted(maps.Keys(t.columns)) {
		if label, ok := strings.CutSuffix(name, "_c"); ok {
			values = append(values, protocol.Value{
				Key: protocol.Key(name), Label: strings.ReplaceAll(label, "_", " "),
				Role: protocol.RoleCellTemperature, Scale: protocol.Scale{Unit: protocol.Celsius, Decimals: 1},
			})
		}
	}
	return values
}

// parse reads one row. The reading is valid until the next call.
func (t *table) parse(fields [][]byte) (r protocol.Reading, afterLoss bool, err error) {
	if len(fields) < t.width || !blank(fields[t.width:]) {
		return r, false, fmt.Errorf("it has %d columns where the header has %d", len(fields), t.width)
	}
	t.reading.Time, err = t.clock.parse(fields[t.time], t.field(fields, columnElapsed))
	if err != nil {
		return r, false, err
	}
	id, ok := parseNumber(fields[t.id], protocol.Scale{Decimals: 3})
	if !ok || id < 0 || id%1000 != 0 || id/1000 > math.MaxUint8 {
		return r, false, fmt.Errorf("%.40q is not an ID", fields[t.id])
	}
	t.reading.ID = protocol.ID(id / 1000)
	if err := t.parseCells(fields); err != nil {
		return r, false, err
	}
	if t.family == nil {
		t.adopt(fields)
	}
	if err := t.parseValues(fields); err != nil {
		return r, false, err
	}
	if t.dropped >= 0 && len(fields[t.dropped]) > 0 {
		dropped, _ := parseNumber(fields[t.dropped], protocol.Scale{})
		afterLoss = dropped > 0
	}
	return t.reading, afterLoss, nil
}

func (t *table) parseCells(fields [][]byte) error {
	t.reading.Cells = t.reading.Cells[:0]
	for i, column := range t.cells {
		if isAbsent(fields[column]) {
			continue
		}
		if i > len(t.reading.Cells) {
			return fmt.Errorf("%s is empty although later cells are not", cellColumn(len(t.reading.Cells)))
		}
		mv, ok := parseNumber(fields[column], cellScale())
		if !ok {
			return fmt.Errorf("%.40q in %s is not a number", fields[column], cellColumn(i))
		}
		if max(mv, -mv) > math.MaxUint16 {
			const advice = "a spreadsheet may have taken the decimal mark for thousands; open the original file"
			return fmt.Errorf("%.40q in %s is no cell voltage: %s", fields[column], cellColumn(i), advice)
		}
		t.reading.Cells = append(t.reading.Cells, protocol.Millivolts(mv))
	}
	return nil
}

func (t *table) parseValues(fields [][]byte) error {
	for i, value := range t.family.Values {
		if err := parseValue(t.reading.Values, value, fields[t.values[i]]); err != nil {
			return err
		}
	}
	return nil
}

func parseValue(into protocol.Values, value protocol.Value, field []byte) error {
	if isAbsent(field) {
		delete(into, value.Key)
		return nil
	}
	raw, ok := parseNumber(field, value.Scale)
	if !ok {
		return fmt.Errorf("%.40q in %s is not a number", field, value.Key)
	}
	into[value.Key] = raw
	return nil
}
