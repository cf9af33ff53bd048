package inspect

import (
	"fmt"
	"packwright/protocol"
	"slices"
)

// Thresholds, in thousandths of a degree.
const (
	probeJump    = 10_000
	probeHottest = 60_000
)

// cellProbes lists the values that are temperatures of cells.
func (j *judge) cellProbes() []protocol.Value {
	return slices.DeleteFunc(slices.Clone(j.Family.Values), func(v protocol.Value) bool {
		return v.Role != protocol.RoleCellTemperature
	})
}

// probes looks at how each of a board's cell probes went.
func (j *judge) probes(b subject) {
	const loose = "Look for a loose probe, crimp or connector."
	var hot []string
	for _, probe := range j.cellProbes() {
		c, scale := b.course(probe), probe.Scale
		if c.readings == 0 {
			continue
		}
		if c.readings < b.Readings {
			j.add(SensorJump, Warn, at(b.ID),
				fmt.Sprintf("%s dropped out: it gave no temperature in %d of %d readings.",
					probe.Label, b.Readings-c.readings, b.Readings), loose)
		} else if abs(scale.Milli(c.to-c.from)) >= probeJump {
			j.add(SensorJump, Warn, at(b.ID),
				fmt.Sprintf("%s jumped from %s to %s between two readings.",
					probe.Label, scale.Format(c.from), scale.Format(c.to)), loose)
		}
		if scale.Milli(c.highest) > probeHottest {
			hot = append(hot, probe.Label+" reached "+scale.Format(c.highest))
		}
	}
	if hot != nil {
		j.add(TemperatureLimit, Warn, at(b.ID),
			fmt.Sprintf("%s. Over %s is too hot for cells, whatever limit the board has.",
				listed(hot), degrees(probeHottest)),
			"Stop charging and discharging, check with a thermometer, and find the source of the heat.")
	}
}

// has reports whether a probe is fitted, even if it is stuck or has dropped out.
func (b subject) has(probe protocol.Value) bool {
	_, connected := b.Last.Values[probe.Key]
	return connected || b.course(probe).readings > 0
}

// missingProbes finds the boards that lack probes which most of the others have.
func (j *judge) missingProbes() {
	probes := j.cellProbes()
	fitted := func(b subject) bool { return slices.ContainsFunc(probes, b.has) }
	if len(j.read) > 0 && !slices.ContainsFunc(j.read, fitted) {
		j.add(SensorMissing, Info, wholePack(),
			fmt.Sprintf("No %s reports a probe on its cells, so their temperature was not judged.", j.Family.Noun), "")
		return
	}
	for _, b := range j.read {
		if lacking := j.lacking(b, probes); lacking != nil {
			j.add(SensorMissing, Warn, at(b.ID),
				fmt.Sprintf("It has no temperature from %s, which most of the other %s have.",
					listed(lacking), j.Family.Nouns()),
				"Check the probes, their plugs and the sensor settings. Without them a hot cell trips nothing.")
		} else if !fitted(b) {
			j.add(SensorMissing, Info, at(b.ID),
				"It reports no probe on its cells, so their temperature was not judged.", "")
		}
	}
}

// lacking names the probes that most other boards have and this one has not,
// unless it has as many in other sockets.
func (j *judge) lacking(b subject, probes []protocol.Value) []string {
	var labels []string
	spare := 0
	for _, probe := range probes {
		others := 0
		for _, other := range j.read {
			if other.ID != b.ID && other.has(probe) {
				others++
			}
		}
		usual := 2*others > len(j.read)-1
		if usual && !b.has(probe) {
			labels = append(labels, probe.Label)
		} else if !usual && b.has(probe) {
			spare++
		}
	}
	if spare >= len(labels) {
		return nil
	}
	return labels
}
