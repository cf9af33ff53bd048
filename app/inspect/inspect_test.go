package inspect

import (
	"encoding/json"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"slices"
	"strings"
	"testing"
)

const sensor1 = "sensor_1_temperature_c"

func healthy(level protocol.Millivolts) Evidence {
	e := Evidence{Family: tinyafe.Family()}
	for id := protocol.ID(1); id <= 3; id++ {
		b := Board{
			ID: id, Identity: protocol.Identity{Info: map[protocol.Key]string{"firmware": "12"}},
			Link:     Link{Requests: 60},
			Settings: protocol.Values{"over_voltage_v": 420, "over_voltage_recovery_v": 410},
		}
		b.Observe(e.Family, protocol.Reading{
			Cells: slices.Repeat([]protocol.Millivolts{level}, 8), Values: protocol.Values{sensor1: 240},
			Flags: map[protocol.Key]bool{"synchronized": true},
		})
		e.Boards = append(e.Boards, b)
	}
	return e
}

func brief(r Result) string {
	var all []string
	for _, f := range r.Findings {
		where := "pack"
		if f.ID != nil {
			where = fmt.Sprint(*f.ID)
		}
		all = append(all, fmt.Sprint(f.Severity, " ", f.Check, " ", where, f.Cells))
	}
	return strings.Join(all, "; ")
}

func TestRules(t *testing.T) {
	then := func(cells ...protocol.Millivolts) func(*Evidence, *Board) {
		return func(e *Evidence, b *Board) {
			r := b.Last
			r.Cells = slices.Concat(cells, r.Cells[len(cells):])
			b.Observe(e.Family, r)
		}
	}
	steady := func(cells ...protocol.Millivolts) func(*Evidence, *Board) {
		return func(e *Evidence, b *Board) { b.Cells = nil; then(cells...)(e, b) }
	}
	for _, test := range []struct {
		want  string
		spoil func(e *Evidence, second *Board)
	}{
		{"", steady(3690, 3720)},
		{"fail open_wire 2[2 3]", steady(3700, 4346, 3062)},
		{"fail open_wire 2[1 2]", steady(0, 7400)},
		{"fail dead_channel 2[2]", steady(3700, 0)},
		{"fail cell_outlier 2[1]; warn cell_outlier 2[2]", steady(3300, 3550)},
		{"fail cell_outlier 2[1]; fail cell_limit 2[1]; fail beyond_trip 2[1]", steady(4250)},
		{"warn spread pack[]", steady(3640)},
		{"info spread pack[]", func(e *Evidence, b *Board) { steady(3640)(e, b); b.Load = 12500 }},
		{"warn cell_jump 2[1]", func(e *Evidence, b *Board) { then(3600)(e, b); then(3700)(e, b) }},
		{"info no_load_step pack[]", then(slices.Repeat([]protocol.Millivolts{3650}, 8)...)},
		{"fail sensor_stuck 2[]", func(_ *Evidence, b *Board) { b.Last.Values[sensor1] = -400 }},
		{"warn sensor_outlier 2[]", func(_ *Evidence, b *Board) { b.Last.Values[sensor1] = -123 }},
		{"", func(_ *Evidence, b *Board) { delete(b.Last.Values, sensor1) }},
		{"warn voltage_sum 2[]", func(_ *Evidence, b *Board) { b.Last.Values["voltage_v"] = 33300 }},
		{"fail protection 2[]", func(_ *Evidence, b *Board) { b.Alarms["cells_mismatch"] = true }},
		{"info doubt 2[]", func(_ *Evidence, b *Board) { b.Last.Notes = []protocol.Note{{Text: "Unsure."}} }},
		{"fail missing_id 4[]", func(e *Evidence, _ *Board) { e.Gaps = []protocol.ID{4} }},
		{"fail duplicate_id 2[]", func(_ *Evidence, b *Board) { *b = Board{ID: 2, Link: Link{9, 0, 9}} }},
		{"fail no_reading 2[]", func(_ *Evidence, b *Board) { *b = Board{ID: 2, Link: Link{9, 9, 0}} }},
		{"warn poor_link 2[]", func(_ *Evidence, b *Board) { b.Link.Garbled = 6 }},
		{"", func(_ *Evidence, b *Board) { b.Link.Timeouts = 2 }},
		{"warn out_of_sync 2[]", func(_ *Evidence, b *Board) { b.Last.Flags = nil }},
		{"warn odd_cell_count 2[]", func(_ *Evidence, b *Board) { b.Last.Cells = b.Last.Cells[:6] }},
		{"warn odd_firmware 2[]", func(_ *Evidence, b *Board) { b.Identity.Info["firmware"] = "11" }},
		{"warn threshold_limit 2[]; warn odd_setting 2[]", func(_ *Evidence, b *Board) {
			b.Settings["over_voltage_v"] = 425
		}},
		{"warn settings_conflict 2[]; warn odd_setting 2[]", func(_ *Evidence, b *Board) {
			b.Settings["over_voltage_v"] = 400
		}},
		{"warn settings_unread 2[]", func(_ *Evidence, b *Board) { b.Settings = nil }},
	} {
		e := healthy(3700)
		test.spoil(&e, &e.Boards[1])
		if got := brief(Judge(e, Limits{"nmc", 2700, 4200})); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestWhatCannotBeJudgedStillPasses(t *testing.T) {
	r := Judge(healthy(3300), Limits{})
	data, err := json.Marshal(r)
	want := `{"verdict":"pass","findings":[{"check":"spread","severity":"info","id":null,"cells":[],`
	if err != nil || !strings.HasPrefix(string(data), want) {
		t.Errorf("JSON = %s, %v", data, err)
	}
	if got := brief(r); got != "info spread pack[]; info skipped pack[]" {
		t.Errorf("findings = %s", got)
	}
}

func TestParseLimits(t *testing.T) {
	if got, err := ParseLimits("NMC", "", "4,1"); err != nil || got != (Limits{"nmc", 2700, 4100}) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range [][3]string{{"lead", "", ""}, {"lfp", "3.7", ""}, {"", "", "4200"}} {
		if _, err := ParseLimits(bad[0], bad[1], bad[2]); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
