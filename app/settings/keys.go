package settings

import (
	"errors"
	"fmt"
	"math"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// ParseAssignments reads KEY=VALUE pairs.
func ParseAssignments(family *protocol.Family, pairs []string) (protocol.Values, error) {
	if err := Supported(family); err != nil {
		return nil, err
	}
	values := protocol.Values{}
	for _, pair := range pairs {
		name, text, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, fmt.Errorf("%q has no value; write it as KEY=VALUE, without spaces", pair)
		}
		s, err := findSetting(family, protocol.Fold(name))
		if _, twice := values[s.Key]; twice {
			err = errors.New("the key is given twice; keep one")
		}
		if err == nil {
			values[s.Key], err = ParseValue(s, text)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", strings.TrimSpace(name), err)
		}
	}
	return values, nil
}

// ParseValue reads one value as a person types it.
func ParseValue(s protocol.Setting, text string) (protocol.Raw, error) {
	value, err := s.Parse(text)
	if err != nil {
		return 0, err
	}
	return value, checkMagnitude(s, value)
}

// checkMagnitude refuses, with no board at hand, what no register can hold.
// That takes in millivolts where volts belong.
func checkMagnitude(s protocol.Setting, value protocol.Raw) error {
	millivolts := s.Scale.Unit == protocol.Volt && value >= 1000*max(s.Min, 1)
	if millivolts || !fitsRegister(s, value) {
		return s.Check(value, s.Limit())
	}
	return nil
}

func fitsRegister(s protocol.Setting, value protocol.Raw) bool {
	word := value / max(s.Step, 1)
	return word >= math.MinInt16 && word <= math.MaxUint16
}

// LikeliestFamily gives the family whose keys are nearest to those of KEY=VALUE pairs.
func LikeliestFamily(pairs []string) *protocol.Family {
	strangeness := func(family *protocol.Family) (total int) {
		for _, pair := range pairs {
			name, _, _ := strings.Cut(pair, "=")
			name = protocol.Fold(name)
			total += distance(name, nearest(name, settingKeys(family)))
		}
		return total
	}
	candidates := slices.DeleteFunc(families.All(), func(f *protocol.Family) bool { return Supported(f) != nil })
	return slices.MinFunc(candidates, func(a, b *protocol.Family) int { return strangeness(a) - strangeness(b) })
}

func findSetting(family *protocol.Family, name string) (protocol.Setting, error) {
	if s, ok := family.Setting(protocol.Key(name)); ok {
		return s, nil
	}
	return protocol.Setting{}, unknownKey(name, settingKeys(family))
}

func settingKeys(family *protocol.Family) []string {
	keys := make([]string, len(family.Settings))
	for i, s := range family.Settings {
		keys[i] = string(s.Key)
	}
	return keys
}

func topKeys() []string {
	return []string{"format", "family", "note", "saved_at", "serial_numbers", "settings", "overrides"}
}

func isTopKey(name string) bool { return slices.Contains(topKeys(), name) }

func unknownKey(name string, keys []string) error {
	return fmt.Errorf("unknown key; the nearest is %q", nearest(name, keys))
}

// nearest picks the key that name is a typo of or, for a guess such as "cell_count", one that starts alike.
func nearest(name string, keys []string) string {
	// The form's label ends in "trip", and the key does not.
	if short := strings.Replace(name, "_trip", "", 1); slices.Contains(keys, short) {
		return short
	}
	byDistance := func(a, b string) int { return distance(name, a) - distance(name, b) }
	best := slices.MinFunc(keys, byDistance)
	firstWord, _, _ := strings.Cut(name, "_")
	alike := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !strings.HasPrefix(key, firstWord) })
	if distance(name, best) <= len(name)/2 || len(alike) == 0 {
		return best
	}
	return slices.MinFunc(alike, byDistance)
}

func distance(name, key string) int {
	const longest = 80 // a longer name is no typo, and would be slow to compare
	return levenshtein.ComputeDistance(name[:min(len(name), longest)], key)
}
