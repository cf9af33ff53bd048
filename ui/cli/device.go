package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"packwright/app/monitor"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"slices"
	"strings"
	"text/tabwriter"
)

// timeLayout is ISO 8601 with milliseconds and the offset.
const timeLayout = "2006-01-02T15:04:05.000Z07:00"

type readingsJSON struct {
	Time    string       `json:"time,omitempty"`
	Port    string       `json:"port"`
	Family  string       `json:"family"`
	Devices []deviceJSON `json:"devices"`
	Bank    *bankJSON    `json:"bank,omitempty"`
}

type deviceJSON struct {
	ID        protocol.ID                   `json:"id"`
	Cells     []json.Number                 `json:"cells_v"`
	Balancing []int                         `json:"balancing_cells"`
	Values    map[protocol.Key]*json.Number `json:"values"`
	State     *string                       `json:"state"`
	Alarms    []protocol.Key                `json:"alarms"`
	Flags     map[protocol.Key]*bool        `json:"flags"`
	Info      map[protocol.Key]*string      `json:"info"`
	Warnings  []string                      `json:"warnings,omitempty"`
	// Unreadable says why a board that answers has no values.
	Unreadable string `json:"unreadable,omitempty"`
	// ReadOnly says why a board gives only its live data.
	ReadOnly string `json:"read_only,omitempty"`
	Relayed  bool   `json:"relayed,omitempty"`
}

func newDeviceJSON(family *protocol.Family, r protocol.Reading, identity protocol.Identity) deviceJSON {
	d := deviceJSON{
		ID: r.ID, Cells: make([]json.Number, len(r.Cells)), Balancing: []int{}, State: orNull(r.State),
		Alarms: []protocol.Key{}, Values: map[protocol.Key]*json.Number{},
		Flags: map[protocol.Key]*bool{}, Info: map[protocol.Key]*string{},
		ReadOnly: identity.ReadOnly, Relayed: identity.Relayed,
	}
	for i, mv := range r.Cells {
		d.Cells[i] = json.Number(mv.Volts())
		if r.Balancing.Has(i) {
			d.Balancing = append(d.Balancing, i+1)
		}
	}
	for _, v := range family.Values {
		d.Values[v.Key] = nil
		if raw, ok := r.Values[v.Key]; ok {
			d.Values[v.Key] = new(json.Number(v.Scale.Number(raw)))
		}
	}
	for _, flag := range family.Flags {
		switch set, reported := r.Flags[flag.Key]; {
		case flag.Kind.IsAlarm() && set:
			d.Alarms = append(d.Alarms, flag.Key)
		case flag.Kind.IsAlarm():
		case reported:
			d.Flags[flag.Key] = &set
		default:
			d.Flags[flag.Key] = nil
		}
	}
	for _, field := range family.Info {
		d.Info[field.Key] = orNull(identity.Info[field.Key])
	}
	for _, note := range r.Notes {
		d.Warnings = append(d.Warnings, note.Text)
	}
	return d
}

func newUnreadableJSON(family *protocol.Family, board monitor.Board) deviceJSON {
	d := newDeviceJSON(family, monitor.Placeholder(board.ID, board.Problem), board.Identity)
	d.Unreadable = board.Problem.Error()
	return d
}

// printDevice prints all of a reading.
func printDevice(out io.Writer, family *protocol.Family, r protocol.Reading, identity protocol.Identity) error {
	fmt.Fprintf(out, "\n%s\n", strings.TrimSuffix(family.Board(r.ID)+": "+family.StateLabel(r), ": "))
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(label, text string) { fmt.Fprintf(table, "  %s\t%s\n", label, text) }
	row("Alarms", orNone(alarm.Summary(alarm.Active(family, r))))
	for _, note := range r.Notes {
		row("Warning", note.Text)
	}
	const perRow = 8
	for first := 0; first < len(r.Cells); first += perRow {
		last := min(first+perRow, len(r.Cells))
		var cells strings.Builder
		for i := first; i < last; i++ {
			mark := "  "
			if r.Balancing.Has(i) {
				mark = "* "
			}
			cells.WriteString(r.Cells[i].Volts() + mark)
		}
		row(fmt.Sprintf("Cells %d-%d", first+1, last), cells.String()+"V")
	}
	if r.Balancing != 0 {
		row("", "* balancing")
	}
	for _, v := range family.ValuesIn(r) {
		row(v.Label, v.Text(r))
	}
	if slices.ContainsFunc(family.Flags, func(f protocol.Flag) bool { return !f.Kind.IsAlarm() }) {
		row("On", orNone(flagsOn(family, r)))
	}
	for _, field := range family.Info {
		if !identity.Relayed {
			row(field.Label, orNone(identity.Info[field.Key]))
		}
	}
	if identity.ReadOnly != "" {
		row("Read-only", identity.ReadOnly)
	}
	return table.Flush()
}

// deviceLine gives the gist of a reading on one line.
func deviceLine(family *protocol.Family, r protocol.Reading) string {
	parts := []string{r.Time.Format("15:04:05.0"), fmt.Sprintf("%s %-2d", family.Noun, r.ID)}
	var temperatures []string
	for _, v := range family.Values {
		raw, ok := r.Values[v.Key]
		switch {
		case ok && v.Role.IsTemperature():
			temperatures = append(temperatures, v.Scale.Number(raw))
		case ok && (v.Role == protocol.RoleVoltage || v.Role == protocol.RoleCurrent || v.Role == protocol.RoleCharge):
			parts = append(parts, fmt.Sprintf("%8s", v.Scale.Format(raw)))
		}
	}
	if lowest, highest, ok := r.Extremes(); ok {
		parts = append(parts, fmt.Sprintf("cells %s to %s", r.Cells[lowest].Volts(), r.Cells[highest]))
	}
	if temperatures != nil {
		parts = append(parts, strings.Join(temperatures, " ")+" °C")
	}
	if alarms := alarm.Active(family, r); alarms != nil {
		parts = append(parts, "! "+alarm.Summary(alarms))
	}
	for _, note := range r.Notes {
		parts = append(parts, "? "+note.Text)
	}
	return strings.Join(parts, "  ")
}

// flagsOn lists the flags that are set and are no alarms.
func flagsOn(family *protocol.Family, r protocol.Reading) string {
	var labels []string
	for _, flag := range family.Flags {
		if !flag.Kind.IsAlarm() && r.Flags[flag.Key] {
			labels = append(labels, flag.Label)
		}
	}
	return strings.Join(labels, ", ")
}

func orNone(text string) string {
	if text == "" {
		return "none"
	}
	return text
}
