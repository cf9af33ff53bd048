package levels

import (
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/tinyafe"
	"slices"
	"testing"
)

func TestLevelsComeFromTheSettings(t *testing.T) {
	all := Of(tinyafe.Family(), protocol.Values{
		"over_voltage_v": 420, "over_voltage_recovery_v": 410, "under_voltage_v": 280,
	})
	if len(all) != 2 {
		t.Fatalf("levels = %+v", all)
	}
	high, low := all[0], all[1]
	if high.Trips != 4200 || high.Releases != 4100 || !high.HasRelease || high.Beyond(4200) || !high.Beyond(4201) {
		t.Errorf("over-voltage = %+v", high)
	}
	if low.HasRelease || low.Beyond(2800) || !low.Beyond(2799) {
		t.Errorf("under-voltage = %+v", low)
	}
}

func TestEveryProtectionNamesWhatItsFamilyHas(t *testing.T) {
	for _, family := range families.All() {
		settings := protocol.Values{}
		for _, s := range family.Settings {
			settings[s.Key] = 1
		}
		for _, level := range Of(family, settings) {
			if !level.Cells && !slices.ContainsFunc(family.Values, level.Watches) {
				t.Errorf("%s: %s watches nothing", family.Name, level.Level)
			}
			if level.HasRelease != (level.Release != "") {
				t.Errorf("%s: no setting %s", family.Name, level.Release)
			}
		}
		for _, s := range family.Settings {
			ofSetting := func(t protocol.Trip) bool { return t.Level == s.Key }
			listed := slices.ContainsFunc(family.Protection.Trips, ofSetting)
			if s.Guards != protocol.GuardsNothing && s.Guards != protocol.GuardsCellCount && !listed {
				t.Errorf("%s: %s is in no trip", family.Name, s.Key)
			}
		}
		flags := append(slices.Clone(family.Protection.Switches), family.Protection.Full)
		for _, trip := range family.Protection.Trips {
			flags = append(flags, trip.Warning)
		}
		for _, key := range flags {
			if key != "" && !slices.ContainsFunc(family.Flags, func(f protocol.Flag) bool { return f.Key == key }) {
				t.Errorf("%s: no flag %s", family.Name, key)
			}
		}
	}
}
