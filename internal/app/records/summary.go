package records

import (
	"fmt"
	"packwright/protocol"
	"slices"
)

// Column is one column of the table in which both front ends sum up the records.
type Column struct {
	Title string
	// Width is in characters. It is 0 for the last, which takes the rest.
	Width int
	Right bool
}

// Columns lists the columns of [Summary].
func Columns() []Column {
	return []Column{
		{"Time", 19, false},
		{"Voltage", 8, true},
		{"Current", 9, true},
		{"Remaining", 9, true},
		{"Lowest cell", 17, false},
		{"Highest cell", 17, false},
		{"Temperatures", 16, true},
		{"Status (hex)", 0, false},
	}
}

// Summary gives the gist of a record. What the record lacks is "".
func Summary(family *protocol.Family, record protocol.StoredRecord) []string {
	reading := protocol.Reading{Cells: record.Cells, Values: record.Values}
	row := []string{string(record.Time)}
	for _, role := range []protocol.Role{protocol.RoleVoltage, protocol.RoleCurrent, protocol.RoleRemaining} {
		value, _ := family.Value(role)
		text := ""
		if raw, ok := record.Values[value.Key]; ok {
			text = value.Scale.Format(raw)
		}
		row = append(row, text)
	}
	var lowest, highest string
	if low, high, ok := reading.Extremes(); ok {
		lowest = cellText(record, low)
		highest = cellText(record, high)
	}
	return append(row, lowest, highest, temperatures(family, record), record.StatusHex())
}

func cellText(record protocol.StoredRecord, index int) string {
	return fmt.Sprintf("%s (cell %d)", record.Cells[index], index+1)
}

func temperatures(family *protocol.Family, record protocol.StoredRecord) string {
	var tenths []protocol.Raw
	for _, value := range family.Values {
		if raw, ok := record.Values[value.Key]; ok && value.Role.IsTemperature() {
			tenths = append(tenths, protocol.Raw(value.Scale.Milli(raw)/100))
		}
	}
	if tenths == nil {
		return ""
	}
	scale := protocol.Scale{Unit: protocol.Celsius, Decimals: 1}
	return scale.Number(slices.Min(tenths)) + " to " + scale.Format(slices.Max(tenths))
}
