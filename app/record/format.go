package record

import (
	"fmt"
	"packwright/protocol"
	"strconv"
	"strings"
)

// The columns that every family has.
const (
	columnTime    = "time"
	columnID      = "id"
	columnDropped = "dropped_readings"
	columnFamily  = "family"
)

func cellColumn(index int) string { return fmt.Sprintf("cell_%d_v", index+1) }

func cellScale() protocol.Scale { return protocol.Scale{Unit: protocol.Volt, Decimals: 3} }

// encoder turns a family's readings into lines.
type encoder struct {
	row
	family *protocol.Family
}

func (e *encoder) header() []byte {
	e.text(columnTime)
	e.text(columnID)
	for i := range e.family.MaxCells {
		e.text(cellColumn(i))
	}
	for _, value := range e.family.Values {
		e.text(string(value.Key))
	}
	for _, flag := range e.family.Flags {
		if !flag.Kind.IsAlarm() {
			e.text(string(flag.Key))
		}
	}
	// The family comes last and is never empty, so a row that was cut short shows.
	for _, name := range []string{"state", "alarms", "balancing_cells", "notes", columnDropped, columnFamily} {
		e.text(name)
	}
	return e.end()
}

func (e *encoder) reading(r protocol.Reading, dropped int) []byte {
	e.time(r.Time)
	e.integer(int(r.ID))
	var balancing, alarms, notes []string
	for i := range e.family.MaxCells {
		if i >= len(r.Cells) {
			e.empty()
			continue
		}
		e.number(cellScale(), protocol.Raw(r.Cells[i]))
		if r.Balancing.Has(i) {
			balancing = append(balancing, "#"+strconv.Itoa(i+1)) // a bare "1 2" could become a date
		}
	}
	for _, value := range e.family.Values {
		if raw, ok := r.Values[value.Key]; ok {
			e.number(value.Scale, raw)
		} else {
			e.empty()
		}
	}
	for _, flag := range e.family.Flags {
		switch set, known := r.Flags[flag.Key]; {
		case flag.Kind.IsAlarm():
			if set {
				alarms = append(alarms, string(flag.Key))
			}
		case set:
			e.integer(1)
		case known:
			e.integer(0)
		default:
			e.empty()
		}
	}
	for _, note := range r.Notes {
		notes = append(notes, note.Text)
	}
	e.text(r.State)
	for _, list := range [][]string{alarms, balancing, notes} {
		e.text(strings.Join(list, " "))
	}
	e.integer(dropped)
	e.text(e.family.Name)
	return e.end()
}
