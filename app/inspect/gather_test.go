package inspect

import (
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
	"strings"
	"testing"
	"testing/synctest"
)

func gather(t *testing.T, family *protocol.Family, boards protocol.Simulator, faults sim.Faults) Evidence {
	line, bench := sim.NewLine(family.Line, boards), &sim.Bench{}
	bench.Plug("line", line)
	conn, err := connection.Open(t.Context(), connection.Config{Ports: bench}, "line", family)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if err := scan.Sweep(t.Context(), conn, nil); err != nil {
		t.Fatal(err)
	}
	line.SetFaults(faults)
	m := monitor.Start(conn, nil)
	defer m.Stop()
	e, err := Gather(t.Context(), conn, m, 0, nil)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEveryFamilyIsWatchedLongEnough(t *testing.T) {
	for _, family := range families.All() {
		synctest.Test(t, func(t *testing.T) {
			e := gather(t, family, family.NewDemo(), sim.Faults{})
			if len(e.Boards) == 0 {
				t.Errorf("%s: no boards", family.Name)
			}
			for _, b := range e.Boards {
				hasSettings := len(family.Settings) > 0 && !b.Identity.Relayed
				if b.Readings < enoughReadings || b.Link.Failures() > 0 || (b.Settings != nil) != hasSettings {
					t.Errorf("%s: %+v", family.Name, b)
				}
			}
		})
	}
}

func TestFindsTroubleOnTheLine(t *testing.T) {
	for want, spoil := range map[string]func(*tinyafe.Network, *sim.Faults){
		"info skipped pack[]":   func(*tinyafe.Network, *sim.Faults) {},
		"fail missing_id 2[]":   func(n *tinyafe.Network, _ *sim.Faults) { n.Modules[1].ID = 5 },
		"fail duplicate_id 3[]": func(n *tinyafe.Network, _ *sim.Faults) { n.Modules[3].ID = 3 },
		"warn poor_link pack[]": func(_ *tinyafe.Network, f *sim.Faults) { f.Corrupt = 0.15 },
	} {
		synctest.Test(t, func(t *testing.T) {
			network, faults := tinyafe.NewNetwork(4), sim.Faults{Seed: 1}
			spoil(network, &faults)
			got := brief(Judge(gather(t, tinyafe.Family(), network, faults), Limits{}))
			if !strings.HasPrefix(got, want) {
				t.Errorf("got %q, want %q first", got, want)
			}
		})
	}
}
