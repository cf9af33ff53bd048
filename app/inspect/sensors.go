package inspect

import (
	"fmt"
	"packwright/app/tally"
	"packwright/protocol"
)

// Thresholds, in thousandths of a degree.
const (
	probeOff = 15_000
	// boardOff is wider, since a board that balances runs warm.
	boardOff = 40_000
	// The ends of a sensor's range where its family gives none.
	usualFloor, usualCeiling = -40_000, 125_000
)

type sensor struct {
	id    protocol.ID
	value protocol.Value
	raw   protocol.Raw
}

func (s sensor) milli() int64 { return s.value.Scale.Milli(s.raw) }

func (s sensor) String() string { return s.value.Label + " reads " + s.value.Scale.Format(s.raw) }

// atEnd reports whether a temperature is at an end of its sensor's range.
func atEnd(value protocol.Value, raw protocol.Raw) bool {
	if value.Floor == 0 && value.Ceiling == 0 {
		return value.Scale.Milli(raw) <= usualFloor || value.Scale.Milli(raw) >= usualCeiling
	}
	return raw <= value.Floor || raw >= value.Ceiling
}

func degrees(milli int64) string {
	return protocol.Scale{Unit: protocol.Celsius, Decimals: 1}.Format(protocol.Raw(milli / 100))
}

// sensors compares the cell probes with each other, and each sensor on a board
// with the same one on other boards. An absent sensor is no fault.
func (j *judge) sensors(group []subject) {
	var probes []sensor
	for _, value := range j.Family.Values {
		if !value.Role.IsTemperature() {
			continue
		}
		working := j.workingSensors(group, value)
		if value.Role == protocol.RoleCellTemperature {
			probes = append(probes, working...)
		} else {
			j.compareSensors(working, boardOff)
		}
	}
	j.compareSensors(probes, probeOff)
}

func (j *judge) workingSensors(group []subject, value protocol.Value) []sensor {
	var working []sensor
	for _, b := range group {
		raw, connected := b.Last.Values[value.Key]
		switch s := (sensor{b.ID, value, raw}); {
		case !connected:
		case atEnd(value, raw):
			j.add(SensorStuck, Fail, at(b.ID), s.String()+", stuck at the end of its temperature range.",
				"Check the sensor and its wires for a break or a short, and that the right sensor type is set.")
		default:
			working = append(working, s)
		}
	}
	return working
}

func (j *judge) compareSensors(peers []sensor, limit int64) {
	const advice = "Check with a thermometer. " +
		"If the spot is not really that hot or cold, check the sensor, its mounting and its wires."
	if len(peers) == 2 {
		// Of two, nothing says which is wrong.
		if a, b := peers[0], peers[1]; abs(a.milli()-b.milli()) >= limit {
			where := wholePack()
			if a.id == b.id {
				where = at(a.id)
			}
			j.add(SensorOutlier, Warn, where,
				fmt.Sprintf("Two temperatures disagree: %s on %s, and %s on %s.",
					a, j.Family.Board(a.id), b, j.Family.Board(b.id)), advice)
		}
		return
	}
	all := make([]int64, len(peers))
	for i, s := range peers {
		all[i] = s.milli()
	}
	median := tally.Median(all)
	for _, s := range peers {
		if off := s.milli() - median; abs(off) >= limit {
			j.add(SensorOutlier, Warn, at(s.id), fmt.Sprintf("%s, %s %s the median temperature of its peers, %s.",
				s, degrees(abs(off)), side(off), degrees(median)), advice)
		}
	}
}
