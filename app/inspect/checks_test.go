package inspect

import (
	"fmt"
	"maps"
	"packwright/protocol"
	"packwright/protocol/lfp485"
	"packwright/protocol/pace"
	"packwright/protocol/tabos"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// scene is boards that are each read every 100 ms.
type scene struct {
	Evidence
	now []protocol.Reading
}

func newScene(family *protocol.Family, boards int, usual protocol.Reading, settings protocol.Values) *scene {
	s := &scene{Evidence: Evidence{Family: family}}
	for i := range boards {
		usual.ID, usual.Time = protocol.ID(i+1), time.Unix(0, 0)
		s.now = append(s.now, cloned(usual))
		s.Boards = append(s.Boards, Board{ID: usual.ID, Settings: maps.Clone(settings)})
	}
	return s
}

func cloned(r protocol.Reading) protocol.Reading {
	r.Cells, r.Values, r.Flags = slices.Clone(r.Cells), maps.Clone(r.Values), maps.Clone(r.Flags)
	return r
}

func level(mv protocol.Millivolts, cells int) []protocol.Millivolts {
	return slices.Repeat([]protocol.Millivolts{mv}, cells)
}

func stack(modules int) *scene {
	return newScene(tinyafe.Family(), modules, protocol.Reading{
		Cells: level(3700, 16), Values: protocol.Values{sensor1: 240}, State: "active",
		Flags: map[protocol.Key]bool{"synchronized": true},
	}, protocol.Values{"over_voltage_v": 450, "under_voltage_v": 280, "over_temperature_c": 90})
}

func rack(packs int) *scene {
	return newScene(pace.Family(), packs, protocol.Reading{
		Cells: level(3300, 16), State: protocol.StateDischarging,
		Values: protocol.Values{
			"voltage_v": 5280, "current_a": -1200, "soc_pct": 70, "soh_pct": 100, "full_capacity_ah": 10000,
			sensor1: 240, "mosfet_temperature_c": 300,
		},
		Flags: map[protocol.Key]bool{"charge_mosfet": true, "discharge_mosfet": true},
	}, protocol.Values{
		"charge_over_current_a": 50, "discharge_over_current_a": 110, "pack_under_voltage_v": 43200,
		"charge_under_temperature_c": 0, "mosfet_over_temperature_c": 1100,
	})
}

// read takes some readings of every board as it is now.
func (s *scene) read(times int) *scene {
	for range times {
		for i := range s.now {
			s.now[i].Time = s.now[i].Time.Add(100 * time.Millisecond)
			s.Boards[i].Observe(s.Family, cloned(s.now[i]))
		}
	}
	return s
}

// trouble gives the warnings and faults.
func (s *scene) trouble() string {
	r := Judge(s.Evidence, Limits{})
	r.Findings = slices.DeleteFunc(r.Findings, func(f Finding) bool { return f.Severity == Info })
	return brief(r)
}

func (s *scene) finding(t *testing.T, check Check) Finding {
	t.Helper()
	findings := Judge(s.Evidence, Limits{}).Findings
	i := slices.IndexFunc(findings, func(f Finding) bool { return f.Check == check })
	require.GreaterOrEqual(t, i, 0, "no %s in %v", check, findings)
	return findings[i]
}

func (s *scene) setAll(key protocol.Key, raw protocol.Raw) {
	for _, r := range s.now {
		r.Values[key] = raw
	}
}

type sceneTest struct {
	want  string
	spoil func(s *scene, second *protocol.Reading)
}

func runScenes(t *testing.T, build func() *scene, tests []sceneTest) {
	t.Helper()
	for i, test := range tests {
		s := build()
		test.spoil(s, &s.now[1])
		if got := s.read(3).trouble(); got != test.want {
			t.Errorf("case %d: got %q, want %q", i, got, test.want)
		}
	}
}

func TestChecksOfAStack(t *testing.T) {
	type r = protocol.Reading
	runScenes(t, func() *scene { return stack(3) }, []sceneTest{
		{"", func(*scene, *r) {}},
		{"fail not_protecting 2[]", func(_ *scene, b *r) { b.State = "initializing" }},
		{"fail not_protecting 2[]", func(s *scene, b *r) { b.State = "initializing"; s.read(1); b.State = "active" }},
		{"warn sensor_missing 2[]", func(_ *scene, b *r) { delete(b.Values, sensor1) }},
		{"", func(_ *scene, b *r) { b.Values = protocol.Values{"sensor_2_temperature_c": 240} }},
		{"warn sensor_jump 2[]", func(s *scene, b *r) { s.read(1); delete(b.Values, sensor1) }},
		{"warn sensor_jump 2[]", func(s *scene, b *r) { s.read(1); b.Values[sensor1] = 340 }},
		{"", func(s *scene, b *r) { s.read(1); b.Values[sensor1] = 339 }},
		{"", func(s *scene, b *r) { s.read(1); b.Values[sensor1], b.Time = 340, b.Time.Add(time.Hour) }},
		{"", func(s *scene, _ *r) { s.setAll(sensor1, 600) }},
		{"warn temperature_limit 2[]", func(s *scene, b *r) { s.setAll(sensor1, 600); b.Values[sensor1] = 601 }},
		{"warn spread pack[]", func(_ *scene, b *r) { b.Cells = level(3601, 16) }},
		{"warn spread pack[]; warn board_outlier 2[]", func(_ *scene, b *r) { b.Cells = level(3600, 16) }},
		{"fail spread pack[]; fail board_outlier 2[]", func(_ *scene, b *r) { b.Cells = level(4000, 16) }},
		{"fail open_wire 2[16]; fail open_wire 3[1]", func(s *scene, b *r) {
			b.Cells[15], s.now[2].Cells[0] = 4100, 3300
		}},
		{"fail open_wire 2[16]; fail open_wire 3[1]", func(s *scene, b *r) {
			b.Cells[15], s.now[2].Cells[0] = 0, 7400
		}},
		{"fail cell_outlier 2[3]; fail beyond_trip 2[3]", func(_ *scene, b *r) { b.Cells[2] = 2799 }},
		{"fail cell_outlier 2[3]", func(_ *scene, b *r) { b.Cells[2] = 2800 }},
		{"warn cell_limit 2[5]", func(s *scene, b *r) {
			for i := range s.now {
				s.now[i].Cells = level(4300, 16)
			}
			b.Cells[4] = 4301
		}},
	})
}

func TestChecksOfABank(t *testing.T) {
	type r = protocol.Reading
	runScenes(t, func() *scene { return rack(3) }, []sceneTest{
		{"", func(*scene, *r) {}},
		{"", func(s *scene, _ *r) { s.setAll("current_a", -11000) }},
		{"fail beyond_trip 2[]", func(s *scene, b *r) {
			s.setAll("current_a", -11000)
			b.Values["current_a"] = -11001
		}},
		{"fail beyond_trip 2[]", func(s *scene, b *r) { s.setAll("current_a", 5000); b.Values["current_a"] = 5001 }},
		{"", func(s *scene, _ *r) { s.read(1).setAll("current_a", -30000) }},
		{"warn protection 2[]", func(s *scene, b *r) {
			s.setAll("current_a", -11000)
			b.Values["current_a"], b.Flags["discharge_over_current_warning"] = -12000, true
		}},
		{"fail beyond_trip 2[]; warn protection 2[]", func(_ *scene, b *r) {
			b.Values["mosfet_temperature_c"], b.Flags["low_soc_warning"] = 1150, true
		}},
		{"", func(_ *scene, b *r) { b.Values[sensor1] = -50 }},
		{"fail beyond_trip 2[]", func(s *scene, b *r) { s.setAll("current_a", 1000); b.Values[sensor1] = -50 }},
		{"warn switch_open 2[]", func(_ *scene, b *r) { b.Flags["discharge_mosfet"] = false }},
		{"", func(_ *scene, b *r) { b.Flags["charge_mosfet"], b.Values["soc_pct"] = false, 100 }},
		{"", func(s *scene, b *r) { b.Flags["charge_mosfet"], b.Flags[s.Family.Protection.Full] = false, true }},
		{"fail protection 2[]", func(_ *scene, b *r) {
			b.Flags["charge_mosfet"], b.Flags["short_circuit"] = false, true
		}},
		{"", func(_ *scene, b *r) { b.Values["soh_pct"] = 70 }},
		{"warn worn 2[]", func(_ *scene, b *r) { b.Values["soh_pct"] = 69 }},
		{"warn worn 2[]", func(_ *scene, b *r) { delete(b.Values, "soh_pct"); b.Values["design_capacity_ah"] = 15000 }},
		{"warn current_share 2[]", func(_ *scene, b *r) { b.Values["current_a"] = -290 }},
		{"warn current_share 2[]", func(_ *scene, b *r) { b.Values["current_a"] = 500 }},
		{"", func(_ *scene, b *r) { b.Values["current_a"] = -310 }},
		{"", func(_ *scene, b *r) { b.Values["current_a"], b.Values["full_capacity_ah"] = -200, 2000 }},
		{"", func(s *scene, b *r) { s.setAll("current_a", -749); b.Values["current_a"] = 0 }},
		{"warn current_share 2[]", func(s *scene, b *r) { s.setAll("current_a", -750); b.Values["current_a"] = 0 }},
		{"warn doubt 2[]", func(_ *scene, b *r) { b.Notes = []protocol.Note{{Text: "Too few.", LacksBoards: true}} }},
		{"fail unreadable 2[]", func(_ *scene, b *r) { b.Notes = []protocol.Note{{Text: "Wild.", Impossible: true}} }},
	})
}

func TestABatteryThatReportsNoCellsIsHeldToWhatItDoesReport(t *testing.T) {
	type r = protocol.Reading
	batteries := func() *scene {
		return newScene(lfp485.Family(), 2, r{State: "idle", Values: protocol.Values{
			"voltage_v": 1320, "current_a": 0, "soc_pct": 500, "full_capacity_ah": 100_000,
			"max_charge_voltage_v": 140, "min_discharge_voltage_v": 112,
		}}, nil)
	}
	const both = "warn beyond_limit 1[]; warn beyond_limit 2[]"
	runScenes(t, batteries, []sceneTest{
		{"", func(s *scene, _ *r) { s.setAll("voltage_v", 1470) }},
		{both, func(s *scene, _ *r) { s.setAll("voltage_v", 1471) }},
		{"", func(s *scene, _ *r) { s.setAll("voltage_v", 1064) }},
		{both, func(s *scene, _ *r) { s.setAll("voltage_v", 1063) }},
		{"", func(s *scene, _ *r) { s.read(1).setAll("voltage_v", 1000) }},
		{"", func(s *scene, _ *r) { s.setAll("max_charge_voltage_v", 0) }},
		{"", func(_ *scene, b *r) { b.Values["soc_pct"] = 5 }},
		{"warn flat 2[]", func(_ *scene, b *r) { b.Values["soc_pct"] = 4 }},
		{"", func(_ *scene, b *r) { b.Values["voltage_v"] = 1188 }},
		{"warn not_parallel pack[]", func(_ *scene, b *r) { b.Values["voltage_v"] = 1187 }},
	})
}

func TestABatteryAtNoVoltageIsUnreadable(t *testing.T) {
	for _, family := range []*protocol.Family{tabos.Family(), lfp485.Family()} {
		s := newScene(family, 1, protocol.Reading{Values: protocol.Values{"voltage_v": 0}}, nil).read(3)
		require.Equal(t, "fail unreadable 1[]", s.trouble())
		require.Regexp(t, "sense wires.*another register map", s.finding(t, Unreadable).Advice)
	}
}

func TestABoardWithImpossibleValuesIsInTheFindings(t *testing.T) {
	s := rack(2).read(3)
	problem := fmt.Errorf("pack 3: %w", &protocol.ImplausibleError{Evidence: "cell 4 would be at 25.083 V"})
	s.Boards = append(s.Boards, Board{ID: 3, Problem: problem})
	require.Equal(t, "fail unreadable 3[]", s.trouble())
	require.Regexp(t, "25.083 V.*sense wires.*another register map", s.finding(t, Unreadable).Message)
}

func TestALevelMeantForMoreCellsIsSaidAndNotHeldAgainstThePack(t *testing.T) {
	s := rack(1)
	s.now[0].Cells, s.now[0].Values["voltage_v"] = level(3300, 8), 2640
	require.Empty(t, s.read(3).trouble())
	require.Contains(t, brief(Judge(s.Evidence, Limits{})), "info skipped 1[]")
}

func TestAStackAboveItsRating(t *testing.T) {
	require.Empty(t, stack(16).read(3).trouble())
	require.Equal(t, "warn stack_voltage pack[]", stack(17).read(3).trouble())
}

func TestAnOpenWireMayHideAnOverchargedCell(t *testing.T) {
	s := stack(1)
	s.now[0].Cells[3], s.now[0].Cells[4] = 4346, 3062
	require.Regexp(t, "both cells with a meter.*overcharged", s.read(3).finding(t, OpenWire).Advice)
}

func TestASpreadSaysThatItLeavesOutAnOpenWire(t *testing.T) {
	s := rack(1)
	s.now[0].Cells[3], s.now[0].Cells[4] = 2600, 4000
	require.Contains(t, s.read(3).finding(t, Spread).Evidence, "Spread of the other cells is 0 mV")
}

func TestWhatTheVerdictDoesNotCoverIsSaid(t *testing.T) {
	s := stack(2)
	s.setAll("pcb_temperature_c", 250)
	for _, r := range s.now {
		delete(r.Values, sensor1)
	}
	s.read(3).Only = []protocol.ID{1, 2}
	s.Boards[1].Settings, s.Boards[1].Identity = nil, protocol.Identity{Relayed: true, ReadOnly: "move the cable"}
	result := Judge(s.Evidence, Limits{"nmc", 2700, 4500})
	require.Equal(t, "info sensor_missing pack[]; info partial pack[]; info skipped pack[]", brief(result))
	require.Equal(t, "no faults and no warnings; covers only modules 1, 2", result.Summary())

	s.Only, s.CutShort, s.Boards = nil, true, append(s.Boards, Board{ID: 3})
	require.Equal(t, "warn cut_short pack[]", s.trouble())
	require.Contains(t, s.finding(t, CutShort).Evidence, "no time to read module 3")
}
