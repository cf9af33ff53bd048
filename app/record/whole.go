package record

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"strconv"
	"strings"
)

// whole returns a copy of a parsed row with the columns that plots have no use
// for: the other values, flags, state, balancing and notes.
func (t *table) whole(parsed protocol.Reading, fields [][]byte) (protocol.Reading, error) {
	r := protocol.Reading{
		ID: parsed.ID, Time: parsed.Time, Cells: slices.Clone(parsed.Cells),
		Values: protocol.Values{}, Flags: map[protocol.Key]bool{},
		State: strings.ToLower(string(t.field(fields, columnState))),
	}
	for _, value := range t.source.Values {
		if err := parseValue(r.Values, value, t.field(fields, string(value.Key))); err != nil {
			return r, err
		}
	}
	if err := t.parseFlags(r.Flags, fields); err != nil {
		return r, err
	}
	for word := range strings.FieldsSeq(string(t.field(fields, columnBalancing))) {
		cell, err := strconv.Atoi(strings.TrimPrefix(word, "#"))
		if err != nil || cell < 1 || cell > mostCells {
			return r, fmt.Errorf("%.40q in %s is not a cell", word, columnBalancing)
		}
		r.Balancing |= 1 << (cell - 1)
	}
	if notes := t.field(fields, columnNotes); len(notes) > 0 {
		r.Notes = []protocol.Note{{Text: string(notes)}}
	}
	return r, nil
}

// field is empty for a column that the file lacks.
func (t *table) field(fields [][]byte, name string) []byte {
	if i, ok := t.columns[name]; ok && i < len(fields) {
		return fields[i]
	}
	return nil
}

// parseFlags leaves out a flag that the row says nothing about.
func (t *table) parseFlags(flags map[protocol.Key]bool, fields [][]byte) error {
	alarms := strings.Fields(strings.ToLower(string(t.field(fields, columnAlarms))))
	for _, flag := range t.source.Flags {
		if flag.Kind.IsAlarm() {
			flags[flag.Key] = slices.Contains(alarms, string(flag.Key))
			continue
		}
		field := t.field(fields, string(flag.Key))
		if isAbsent(field) {
			continue
		}
		raw, ok := parseNumber(field, protocol.Scale{})
		if !ok || raw != 0 && raw != 1 {
			return fmt.Errorf("%.40q in %s is neither 0 nor 1", field, flag.Key)
		}
		flags[flag.Key] = raw == 1
	}
	return nil
}
