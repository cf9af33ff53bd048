package record

import (
	"fmt"
	"packwright/protocol"
	"strconv"
	"strings"
	"time"
)

// The columns that every family has.
const (
	columnTime      = "time"
	columnID        = "id"
	columnState     = "state"
	columnAlarms    = "alarms"
	columnBalancing = "balancing_cells"
	columnNotes     = "notes"
	columnDropped   = "dropped_readings"
	columnFamily    = "family"
	columnLocalTime = "local_time"
	columnLocalISO  = "local_time_iso"
	columnElapsed   = "elapsed_s"
)

func cellColumn(index int) string { return fmt.Sprintf("cell_%d_v", index+1) }

func cellScale() protocol.Scale { return protocol.Scale{Unit: protocol.Volt, Decimals: 3} }

// encoder turns a family's readings into lines.
type encoder struct {
	row
	family *protocol.Family
	// first is the time of the first row.
	first time.Time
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
	// The last columns are never empty, so a row that was cut short shows.
	for _, name := range []string{
		columnState, columnAlarms, columnBalancing, columnNotes, columnDropped, columnFamily,
		columnLocalTime, columnLocalISO, columnElapsed,
	} {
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
	e.localTimes(r.Time)
	if e.first.IsZero() {
		e.first = r.Time
	}
	// By the wall clock, like the time column: the monotonic one may stop while a laptop sleeps.
	e.seconds(r.Time.UnixMilli() - e.first.UnixMilli())
	return e.end()
}
