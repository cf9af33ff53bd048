package record

import (
	"packwright/protocol"
	"slices"
	"strings"
)

// StoredCSV gives the content of a file that lists the records that a board has stored, in the order given.
func StoredCSV(family *protocol.Family, id protocol.ID, records []protocol.StoredRecord, decimalComma bool) []byte {
	cells, held := 0, map[protocol.Key]bool{}
	for _, record := range records {
		cells = max(cells, len(record.Cells))
		for key := range record.Values {
			held[key] = true
		}
	}
	values := slices.DeleteFunc(slices.Clone(family.Values), func(v protocol.Value) bool { return !held[v.Key] })

	r := row{decimalComma: decimalComma}
	r.text(columnTime)
	r.text(columnID)
	for i := range cells {
		r.text(cellColumn(i))
	}
	for _, value := range values {
		r.text(string(value.Key))
	}
	r.text("status_hex")
	r.text(columnLocalISO)
	data := slices.Clone(r.end())

	for _, record := range records {
		r.text(string(record.Time))
		r.integer(int(id))
		for _, mv := range record.Cells {
			r.number(cellScale(), protocol.Raw(mv))
		}
		for range cells - len(record.Cells) {
			r.empty()
		}
		for _, value := range values {
			if raw, ok := record.Values[value.Key]; ok {
				r.number(value.Scale, raw)
			} else {
				r.empty()
			}
		}
		r.text(record.StatusHex())
		r.text(strings.Replace(string(record.Time), " ", "T", 1))
		data = append(data, r.end()...)
	}
	return data
}
