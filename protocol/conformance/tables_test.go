package conformance

import (
	"packwright/protocol"
	"packwright/protocol/families"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var (
	snakeCase = regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)
	bitNumber = regexp.MustCompile(`(?i)\bbit \d`)
)

// keys checks the rows of one table.
type keys map[protocol.Key]bool

func (seen keys) add(t *testing.T, key protocol.Key, label string, unit protocol.Unit) {
	t.Helper()
	suffix := map[protocol.Unit]string{
		protocol.Volt: "_v", protocol.Millivolt: "_mv", protocol.Ampere: "_a", protocol.Celsius: "_c",
		protocol.AmpereHour: "_ah", protocol.WattHour: "_wh", protocol.Percent: "_pct", protocol.Second: "_s",
	}[unit]
	if seen[key] || !snakeCase.MatchString(string(key)) || label == "" {
		t.Errorf("%q must be unique, in snake case and labelled", key)
	}
	if unit != "" && (suffix == "" || !strings.HasSuffix(string(key), suffix)) {
		t.Errorf("%q does not end in its unit, %s", key, unit)
	}
	seen[key] = true
}

func TestTables(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *protocol.Family) {
		values, flags, settings, others := keys{}, keys{}, keys{}, keys{}
		roles := map[protocol.Role]bool{}
		for _, v := range f.Values {
			values.add(t, v.Key, v.Label, v.Scale.Unit)
			if roles[v.Role] && v.Role != protocol.RoleOther && !v.Role.IsTemperature() {
				t.Errorf("%s repeats a role", v.Key)
			}
			roles[v.Role] = true
		}
		for _, flag := range f.Flags {
			flags.add(t, flag.Key, flag.Label, "")
			if flag.Group == "" {
				t.Errorf("%s has no group", flag.Key)
			}
			if bitNumber.MatchString(flag.Label) {
				t.Errorf("%q says where the flag is, and not what it means", flag.Label)
			}
		}
		registers := map[uint16]bool{}
		for _, s := range f.Settings {
			settings.add(t, s.Key, s.Label, s.Scale.Unit)
			const longestHelp = 80
			n, limit := utf8.RuneCountInString(s.Help), s.Limit()
			if n == 0 || n > longestHelp || s.Group == "" || limit.Min >= limit.Max || registers[s.Register] {
				t.Errorf("%s needs a line of help, a group, a range and a register of its own", s.Key)
			}
			registers[s.Register] = true
		}
		for _, rule := range f.Rules {
			low, _ := f.Setting(rule.Low)
			high, _ := f.Setting(rule.High)
			if !settings[rule.Low] || !settings[rule.High] || low.Scale != high.Scale {
				t.Errorf("%+v must name two settings of one scale", rule)
			}
		}
		for _, c := range f.Controls {
			// A control is a word on the command line, where a hyphen is usual.
			others.add(t, protocol.Key(strings.ReplaceAll(string(c.Key), "-", "_")), c.Label, "")
			_, then := f.Control(c.Then)
			if c.Shows != "" && !flags[c.Shows] || c.Clears != "" && !flags[c.Clears] || c.Then != "" && !then {
				t.Errorf("control %s names a flag or control that does not exist", c.Key)
			}
		}
		for _, info := range f.Info {
			others.add(t, info.Key, info.Label, "")
		}
		for _, option := range f.Options {
			others.add(t, option.Key, option.Label, "")
		}
		if !roles[protocol.RoleVoltage] || len(f.Advice) == 0 || len(f.Addresses.Usual) == 0 {
			t.Error("a family needs a voltage, advice and a usual address")
		}
	})
}

func TestFamiliesAgreeOnKeys(t *testing.T) {
	wanted := map[protocol.Role]protocol.Key{
		protocol.RoleVoltage: "voltage_v", protocol.RoleCurrent: "current_a", protocol.RoleCharge: "soc_pct",
		protocol.RoleRemaining:   "remaining_ah",
		protocol.RoleTimeToEmpty: "time_to_empty_s", protocol.RoleTimeToFull: "time_to_full_s",
	}
	for _, f := range families.All() {
		for _, v := range f.Values {
			if key, fixed := wanted[v.Role]; fixed && v.Key != key {
				t.Errorf("%s calls %s %s", f.Name, key, v.Key)
			}
		}
	}
}

func TestDriverMatchesTables(t *testing.T) {
	eachFamily(t, func(t *testing.T, f *protocol.Family) {
		b := newBench(t, f)
		_, configures := b.driver.(protocol.Configurer)
		_, controls := b.driver.(protocol.Controller)
		_, writesText := b.driver.(protocol.TextWriter)
		hasText := slices.ContainsFunc(f.Info, func(i protocol.InfoField) bool { return i.MaxLen > 0 })
		if configures != (len(f.Settings) > 0) || controls != (len(f.Controls) > 0) || writesText != hasText {
			t.Error("the optional interfaces do not match the tables")
		}
		for _, id := range b.ids {
			checkReading(t, f, id, b.readings[id])
			for key := range b.identities[id].Info {
				if _, ok := f.InfoField(key); !ok {
					t.Errorf("text %s is not in the table", key)
				}
			}
			if !b.configurable(id) {
				continue
			}
			if len(b.settings[id]) != len(f.Settings) || len(b.limits[id]) != len(f.Settings) {
				t.Errorf("%d values and %d limits for %d settings",
					len(b.settings[id]), len(b.limits[id]), len(f.Settings))
			}
			for _, s := range f.Settings {
				if err := s.Check(b.settings[id][s.Key], b.limits[id][s.Key]); err != nil {
					t.Errorf("the demo's %s: %v", s.Key, err)
				}
			}
			if !keepsRules(f, b.settings[id]) {
				t.Error("the demo's settings break a rule")
			}
		}
	})
}

func checkReading(t *testing.T, f *protocol.Family, id protocol.ID, r protocol.Reading) {
	t.Helper()
	if r.ID != id || r.Time.IsZero() || len(r.Cells) > f.MaxCells || (len(r.Cells) == 0) != (f.MaxCells == 0) {
		t.Errorf("the reading of %d has ID %d, time %v and %d cells", id, r.ID, r.Time, len(r.Cells))
	}
	for key := range r.Values {
		if !slices.ContainsFunc(f.Values, func(v protocol.Value) bool { return v.Key == key }) {
			t.Errorf("value %s is not in the table", key)
		}
	}
	for _, flag := range f.Flags {
		if _, ok := r.Flags[flag.Key]; !ok || len(r.Flags) != len(f.Flags) {
			t.Errorf("the reading's %d flags do not match the table at %s", len(r.Flags), flag.Key)
		}
	}
	if r.State != "" && !slices.ContainsFunc(f.States, func(c protocol.Choice) bool { return c.Name == r.State }) {
		t.Errorf("state %s is not in the table", r.State)
	}
}

func keepsRules(f *protocol.Family, values protocol.Values) bool {
	return !slices.ContainsFunc(f.Rules, func(r protocol.Rule) bool { return !r.Holds(values) })
}
