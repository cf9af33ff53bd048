// Package levels gives a board's trip and release levels from its settings, for
// the charts and the inspection alike.
package levels

import "packwright/protocol"

// Level is one protection as a board has it set.
type Level struct {
	protocol.Trip
	// Setting is the one that holds the trip level, and Raw is its value.
	Setting protocol.Setting
	Raw     protocol.Raw
	// Trips and Releases are in thousandths of a volt, an ampere or a degree.
	// A discharge current's level is positive, like its setting.
	Trips, Releases int64
	// HasRelease is false where no level clears the trip.
	HasRelease bool
}

// Of lists the levels that a board's settings give, in the family's order.
// Settings may be nil.
func Of(family *protocol.Family, settings protocol.Values) []Level {
	var all []Level
	for _, trip := range family.Protection.Trips {
		setting, known := family.Setting(trip.Level)
		raw, held := settings[trip.Level]
		if !known || !held {
			continue
		}
		level := Level{Trip: trip, Setting: setting, Raw: raw, Trips: setting.Scale.Milli(raw)}
		if raw, held := settings[trip.Release]; held {
			release, _ := family.Setting(trip.Release)
			level.Releases, level.HasRelease = release.Scale.Milli(raw), true
		}
		all = append(all, level)
	}
	return all
}

// Beyond reports whether a quantity, in thousandths, is past the trip level.
func (l Level) Beyond(milli int64) bool {
	if l.Upper {
		return milli > l.Trips
	}
	return milli < l.Trips
}

// Watches reports whether the board holds a value against the level.
func (l Level) Watches(value protocol.Value) bool {
	return !l.Cells && value.Role == l.Role && (l.Value == "" || l.Value == value.Key)
}
