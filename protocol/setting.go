package protocol

import (
	"errors"
	"fmt"
	"strings"
)

// Setting describes one number or choice that a board stores.
type Setting struct {
	Key   Key
	Label string
	Help  string // one line
	Group string
	Scale Scale
	// Min and Max hold until a board gives its own [Limit].
	Min, Max Raw
	// Step is above 1 where most boards are coarser than Scale.
	Step Raw
	// Choices names the raw values 0, 1, 2 and so on.
	Choices []Choice
	// Switch marks a setting that is off or on, false or true in a file.
	Switch   bool
	Guards   Guard
	Register uint16
	// Warning says what harm a change can do, and is shown before it is written.
	Warning string
}

// Choice is one of a few named alternatives.
type Choice struct {
	Name  string // in files and JSON
	Label string
}

// Guard tells code that knows no family what a setting is compared with.
type Guard uint8

// The guards. A board trips when the reading is beyond the setting.
const (
	GuardsNothing Guard = iota
	GuardsCellHigh
	GuardsCellLow
	GuardsVoltageHigh
	GuardsVoltageLow
	GuardsCellHot
	GuardsCellCold
	GuardsCellCount
)

// Rule says that one setting must stay below another.
type Rule struct {
	Low, High Key
	MayEqual  bool
}

// Holds reports whether the values keep the rule. It holds if either is missing.
func (r Rule) Holds(values Values) bool {
	low, hasLow := values[r.Low]
	high, hasHigh := values[r.High]
	return !hasLow || !hasHigh || low < high || r.MayEqual && low == high
}

// Demand words the rule from the side of one of its settings: "must be below".
func (r Rule) Demand(of Key) string {
	right, wrong := "below", "above"
	if of == r.High {
		right, wrong = wrong, right
	}
	if r.MayEqual {
		return "must not be " + wrong
	}
	return "must be " + right
}

// Limit is what one board accepts for one setting.
type Limit struct {
	Min, Max Raw
	Step     Raw // 0 counts as 1
	// Own is set when the board itself gave the range and the Default.
	Own     bool
	Default Raw
}

// Limits holds a board's limits by setting.
type Limits map[Key]Limit

// Limit is the range that holds until a board gives its own.
func (s Setting) Limit() Limit {
	if choices := s.Alternatives(); choices != nil {
		return Limit{Max: Raw(len(choices) - 1)}
	}
	return Limit{Min: s.Min, Max: s.Max, Step: s.Step}
}

// Alternatives lists the choices of a choice or a switch, and is nil for a number.
func (s Setting) Alternatives() []Choice {
	if s.Switch {
		return []Choice{{"off", "Off"}, {"on", "On"}}
	}
	return s.Choices
}

// Choice gives the alternative that raw stands for.
func (s Setting) Choice(raw Raw) (Choice, bool) {
	if choices := s.Alternatives(); raw >= 0 && raw < Raw(len(choices)) {
		return choices[raw], true
	}
	return Choice{}, false
}

// Text gives a value as it would be typed: "4.15" or "multipoint".
func (s Setting) Text(raw Raw) string {
	if choice, ok := s.Choice(raw); ok {
		return choice.Name
	}
	number := s.Scale.Number(raw)
	for step := s.Step; step > 0 && step%10 == 0 && raw%s.Step == 0; step /= 10 {
		number = strings.TrimSuffix(number, "0")
	}
	return number
}

// Format gives a value for a message: "4.15 V" or "multipoint".
func (s Setting) Format(raw Raw) string {
	return strings.TrimSpace(s.Text(raw) + " " + string(s.Scale.Unit))
}

// Parse reads a value as a person types it. It does not check the range,
// which only a board knows for certain: see [Setting.Check].
func (s Setting) Parse(text string) (Raw, error) {
	choices := s.Alternatives()
	if choices == nil {
		return s.Scale.Parse(text)
	}
	name := Fold(text)
	if s.Switch {
		switch name {
		case "true", "yes", "enabled", "1":
			name = "on"
		case "false", "no", "disabled", "0":
			name = "off"
		}
	}
	for raw, choice := range choices {
		if name == choice.Name || strings.EqualFold(name, choice.Label) {
			return Raw(raw), nil
		}
	}
	if name == "" {
		return 0, errors.New("the value is empty; use one of " + choiceNames(choices))
	}
	return 0, fmt.Errorf("%q is not a choice; use one of %s", text, choiceNames(choices))
}

func choiceNames(choices []Choice) string {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = choice.Name
	}
	return strings.Join(names, ", ")
}

// Check says why a board with the given limit cannot hold raw, or returns nil.
func (s Setting) Check(raw Raw, limit Limit) error {
	if raw < limit.Min || raw > limit.Max {
		if choices := s.Alternatives(); choices != nil && limit.Max >= Raw(len(choices)-1) && limit.Min <= 0 {
			return fmt.Errorf("%s is not a choice; use one of %s", s.Text(raw), choiceNames(choices))
		}
		if s.Scale.Unit == Volt && raw/1000 >= limit.Min && raw/1000 <= limit.Max && raw/1000 > 0 {
			return fmt.Errorf("%s looks like millivolts; give volts, from %s", s.Format(raw), s.Range(limit))
		}
		return fmt.Errorf("%s is out of range; use %s", s.Format(raw), s.Range(limit))
	}
	if step := max(limit.Step, 1); raw%step != 0 {
		below := raw - (raw%step+step)%step
		return fmt.Errorf("%s is between steps; use %s or %s", s.Text(raw), s.Format(below), s.Format(below+step))
	}
	return nil
}

// Range gives a limit in words: "1.20 to 4.50 V".
func (s Setting) Range(limit Limit) string {
	return s.Text(limit.Min) + " to " + s.Format(limit.Max)
}
