package inspect

import (
	"cmp"
	"encoding/json"
	"fmt"
	"packwright/protocol"
	"slices"
	"strings"
)

const lfp = "lfp"

// Limits is what the cells' maker allows. Its zero value skips those checks.
type Limits struct {
	// Chemistry is a preset's name, or "".
	Chemistry string
	// Min and Max are 0 where they are not known.
	Min, Max protocol.Millivolts
}

// Presets lists the usual limits of each chemistry.
func Presets() []Limits {
	return []Limits{{lfp, 2500, 3650}, {"nmc", 2700, 4200}, {"lto", 1500, 2700}}
}

// ParseLimits takes a preset's name, and voltages as typed that replace the
// preset's own. Any of them may be empty.
func ParseLimits(chemistry, cellMin, cellMax string) (Limits, error) {
	var limits Limits
	if name := strings.ToLower(strings.TrimSpace(chemistry)); name != "" {
		i := slices.IndexFunc(Presets(), func(preset Limits) bool { return preset.Chemistry == name })
		if i < 0 {
			return Limits{}, fmt.Errorf("%q is not a chemistry; use lfp, nmc or lto", chemistry)
		}
		limits = Presets()[i]
	}
	low, err := parseLimit(cellMin)
	if err != nil {
		return Limits{}, fmt.Errorf("lowest cell voltage: %w", err)
	}
	high, err := parseLimit(cellMax)
	if err != nil {
		return Limits{}, fmt.Errorf("highest cell voltage: %w", err)
	}
	limits.Min, limits.Max = cmp.Or(low, limits.Min), cmp.Or(high, limits.Max)
	if limits.Max != 0 && limits.Min >= limits.Max {
		return Limits{}, fmt.Errorf("the lowest cell voltage, %s, must be below the highest, %s",
			limits.Min, limits.Max)
	}
	return limits, nil
}

func parseLimit(text string) (protocol.Millivolts, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	raw, err := protocol.Scale{Unit: protocol.Volt, Decimals: 3}.Parse(text)
	if err != nil {
		return 0, err
	}
	if raw < 500 || raw > 5000 {
		return 0, fmt.Errorf("%q is not a cell's voltage; give volts, from 0.5 to 5", text)
	}
	return protocol.Millivolts(raw), nil
}

// String gives the limits in words: "NMC, 2.700 V to 4.200 V".
func (l Limits) String() string {
	var text string
	switch {
	case l.Min == 0 && l.Max == 0:
		return "not given"
	case l.Min == 0:
		text = "at most " + l.Max.String()
	case l.Max == 0:
		text = "at least " + l.Min.String()
	default:
		text = l.Min.String() + " to " + l.Max.String()
	}
	return strings.TrimPrefix(strings.ToUpper(l.Chemistry)+", "+text, ", ")
}

// MarshalJSON writes volts, and null for what was not given.
func (l Limits) MarshalJSON() ([]byte, error) {
	var out struct {
		Chemistry *string      `json:"chemistry"`
		Min       *json.Number `json:"cell_min_v"`
		Max       *json.Number `json:"cell_max_v"`
	}
	if l.Chemistry != "" {
		out.Chemistry = &l.Chemistry
	}
	if l.Min != 0 {
		out.Min = new(json.Number(l.Min.Volts()))
	}
	if l.Max != 0 {
		out.Max = new(json.Number(l.Max.Volts()))
	}
	return json.Marshal(out)
}

// breach says how a voltage is outside the limits, or returns "".
func (l Limits) breach(low, high protocol.Millivolts) string {
	switch {
	case l.Max != 0 && high > l.Max:
		return fmt.Sprintf("%s, above the cell's limit of %s", high, l.Max)
	case l.Min != 0 && low < l.Min:
		return fmt.Sprintf("%s, below the cell's limit of %s", low, l.Min)
	default:
		return ""
	}
}
