package report

import (
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/protocol"
	"packwright/protocol/tinyafe"
	"strings"
	"testing"
	"time"
)

func TestReportHoldsTheVisitAndNoMarkupFromOutside(t *testing.T) {
	const markup = "<script>x</script>"
	family := tinyafe.Family()
	b := inspect.Board{
		ID: 2, Settings: protocol.Values{"over_voltage_v": 415},
		Identity: protocol.Identity{Serial: "A1", Info: map[protocol.Key]string{"firmware": markup}},
	}
	b.Observe(family, protocol.Reading{Cells: []protocol.Millivolts{3700, 4346, 3062, 3701}})
	e := inspect.Evidence{Family: family, Boards: []inspect.Board{b}, Gaps: []protocol.ID{1}}
	change := func(serial, to string) journal.Board {
		changes := []journal.Change{{Key: "over_voltage_v", Old: "4.20", New: to}}
		return journal.Board{ID: 2, Serial: serial, Result: "verified", Changes: changes}
	}
	data, err := Report{
		Pack: markup, Technician: markup, Notes: markup, Version: "1.2.3", Demo: true,
		Evidence: e, Result: inspect.Judge(e, inspect.Limits{}),
		Changes: []journal.Entry{
			{Family: family.Name, Boards: []journal.Board{change("A1", "4.15"), change("other pack", "3.99")}},
		},
		LastVisit: time.Unix(0, 0), Differences: []Difference{{markup, markup, markup, markup}},
	}.HTML()
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		"Module 2, cells 2 and 3": true, "named fail": true, "not read": true, "not connected": true,
		"4.20 V to 4.15 V": true, "<td>4.20 V</td><td>4.15 V</td>": true, "Since the last visit": true,
		"Packwright 1.2.3": true, "simulated boards": true, "not a protection device": true, "&lt;script&gt;": true,
		"<script": false, "3.99": false, "ZgotmplZ": false, "http:": false, "https:": false,
	} {
		if strings.Contains(string(data), text) != want {
			t.Errorf("holds %q: want %t", text, want)
		}
	}
}

func TestTheHeadSaysWhatTheVerdictDoesNotCover(t *testing.T) {
	family := tinyafe.Family()
	sound := inspect.Board{ID: 1}
	sound.Observe(family, protocol.Reading{Cells: []protocol.Millivolts{3700, 3701, 3702, 3703}})
	e := inspect.Evidence{
		Family: family, Only: []protocol.ID{1, 2}, CutShort: true, Recording: "drive.csv",
		Boards: []inspect.Board{sound, {ID: 2, Problem: protocol.ErrImplausible}},
	}
	data, err := Report{Evidence: e, Result: inspect.Judge(e, inspect.Limits{})}.HTML()
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		"Partial.</b> The verdict covers only modules 1, 2": true, "Cut short.": true, "<dd>drive.csv</dd>": true,
		">unreadable</td>": true, "1 of 2 read": true,
		"Changed during this visit": false, "Failed requests": false, "Since the last visit": false,
	} {
		if strings.Contains(string(data), text) != want {
			t.Errorf("holds %q: want %t", text, want)
		}
	}
}
