package alarm

import (
	"packwright/internal/app/levels"
	"packwright/protocol"
	"strings"
)

// ofTemperature puts a temperature alarm down to the hottest or coldest of the sensors that it watches.
func ofTemperature(family *protocol.Family, flag protocol.Flag, r protocol.Reading) Alarm {
	a := Alarm{Flag: flag}
	place, _, high := strings.Cut(string(flag.Key), "over_temperature")
	place, _, low := strings.Cut(place, "under_temperature")
	if !high && !low {
		return a
	}
	var furthest int64
	for _, value := range family.Values {
		raw, present := r.Values[value.Key]
		if !present || !watches(place, value) {
			continue
		}
		milli := value.Scale.Milli(raw)
		if a.Sensor.Key == "" || high && milli > furthest || low && milli < furthest {
			a.Sensor, a.Temperature, a.High, furthest = value, value.Text(r), high, milli
		}
	}
	return a
}

// watches reports whether the alarms whose keys begin with place are about a value.
func watches(place string, value protocol.Value) bool {
	switch place {
	case "pcb_", "mosfet_", "ambient_":
		return value.Role.IsTemperature() && strings.HasPrefix(string(value.Key), place)
	case "sensor_":
		return value.Role.IsTemperature()
	default:
		return value.Role == protocol.RoleCellTemperature
	}
}

// Sensors is [Cells] for temperatures. Each key gives true for a sensor that is too hot, and false for one too cold.
func Sensors(family *protocol.Family, r protocol.Reading, board []levels.Level) map[protocol.Key]bool {
	tripping := map[protocol.Key]bool{}
	for _, level := range board {
		if !level.Role.IsTemperature() || level.While != "" && level.While != r.State {
			continue
		}
		for _, value := range family.Values {
			raw, present := r.Values[value.Key]
			if present && level.Watches(value) && level.Beyond(value.Scale.Milli(raw)) {
				tripping[value.Key] = level.Upper
			}
		}
	}
	for _, a := range Active(family, r) {
		if a.Sensor.Key != "" && a.Kind == protocol.FlagFault {
			tripping[a.Sensor.Key] = a.High
		}
	}
	return tripping
}
