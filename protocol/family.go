package protocol

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// ID is a board's address on its line.
type ID uint8

// Key names a value, flag, setting or control in files and JSON. It is snake
// case, and a quantity's key ends in its unit.
type Key string

// Family describes one make of board. It is never changed once built.
type Family struct {
	Name  string // for --family and settings files: "tinyafe"
	Title string // for people: "Tiny AFE"
	Noun  string // one board, in lower case: "module"

	Line      Line
	Addresses Addresses
	// Period is how often a board has a new measurement. Polling is never faster.
	Period time.Duration
	// Series is set when the boards form one stack: their IDs run without gaps
	// and their voltages add up.
	Series bool
	// MaxCells is 0 for boards that report no cells.
	MaxCells int
	// Manual keeps Auto from trying the family, where a probe could do harm.
	Manual bool

	Values   []Value
	Flags    []Flag
	States   []Choice
	Info     []InfoField
	Settings []Setting
	Rules    []Rule
	Controls []Control
	Options  []Option

	// Advice lists what to check when no board answers, a sentence each.
	Advice []string
	// Remarks says what the boards offer that Packwright does not support.
	Remarks []string
	// Updater names the maker's program that updates firmware, where Packwright
	// can prepare for it and check its work.
	Updater string
	// Recognise explains bytes that were heard instead of a reply, or returns
	// "". It may be nil.
	Recognise func(heard []byte) string
	// OpenPort opens ports that are not serial ports, and returns nil, nil for
	// any other name. It may be nil.
	OpenPort func(name string) (Port, error)

	// NewDriver returns a pointer, so that one driver can be told from the next.
	NewDriver func(link Link, options Options) Driver
	// NewDemo builds the simulated boards that --demo shows.
	NewDemo func() Simulator

	// Parallel is set when several boards on a line are taken to be a bank: packs in parallel.
	Parallel bool
	// MaxStack is the voltage that a stack is rated for, or 0.
	MaxStack   Millivolts
	Protection Protection
	// SignUndefined is set when only a reading's state gives the direction of its current.
	SignUndefined bool
	// LoneBoard says why the other boards of a rack may not answer, or is "".
	LoneBoard string
}

// Line is how a family's serial line is run: 8 data bits, no parity, 1 stop bit.
type Line struct {
	Baud int
	// Gap is the silence owed before a request.
	Gap time.Duration
	// Timeout is how long a board may take to answer, beyond the wire time.
	Timeout time.Duration
	// Attempts is how often a request that a user waits for is sent before it fails.
	Attempts int
	// Sleeps is set when a board may spend a request on waking up.
	Sleeps bool
}

// WireTime is how long n bytes occupy the line.
func (l Line) WireTime(n int) time.Duration {
	const bitsPerByte = 10
	return time.Duration(n*bitsPerByte) * time.Second / time.Duration(l.Baud)
}

// Addresses says where a family's boards can be.
type Addresses struct {
	// Usual are tried first when the family is not known.
	Usual []ID
	// First to Last are searched.
	First, Last ID
	// Highest is the last address that can be named by hand.
	Highest ID
}

// Searched lists the addresses from First to Last.
func (a Addresses) Searched() []ID {
	ids := make([]ID, 0, a.Last-a.First+1)
	for id := int(a.First); id <= int(a.Last); id++ {
		ids = append(ids, ID(id))
	}
	return ids
}

// Option is a choice about how to read a family, kept on the laptop and never
// sent to a board. Its first choice is the default.
type Option struct {
	Key     Key
	Label   string
	Help    string
	Choices []Choice
}

// Options holds the name of the choice made for each [Option].
type Options map[Key]string

// Board names one board for a message: "module 3".
func (f *Family) Board(id ID) string {
	return fmt.Sprintf("%s %d", f.Noun, id)
}

// Nouns is the plural of Noun.
func (f *Family) Nouns() string {
	if stem, ok := strings.CutSuffix(f.Noun, "y"); ok {
		return stem + "ies"
	}
	return f.Noun + "s"
}

// Count gives a number of boards in words: "1 module" or "12 modules".
func (f *Family) Count(n int) string {
	if n == 1 {
		return "1 " + f.Noun
	}
	return fmt.Sprintf("%d %s", n, f.Nouns())
}

// Setting finds a setting by key.
func (f *Family) Setting(key Key) (Setting, bool) {
	return find(f.Settings, func(s Setting) bool { return s.Key == key })
}

// Control finds a control by key.
func (f *Family) Control(key Key) (Control, bool) {
	return find(f.Controls, func(c Control) bool { return c.Key == key })
}

// InfoField finds a line of text by key.
func (f *Family) InfoField(key Key) (InfoField, bool) {
	return find(f.Info, func(i InfoField) bool { return i.Key == key })
}

// Value finds the first value with the given role.
func (f *Family) Value(role Role) (Value, bool) {
	return find(f.Values, func(v Value) bool { return v.Role == role })
}

// Milli gives a reading's first value with the given role, in thousandths of its unit.
func (f *Family) Milli(r Reading, role Role) (int64, bool) {
	value, listed := f.Value(role)
	raw, present := r.Values[value.Key]
	return value.Scale.Milli(raw), listed && present
}

// ValuesIn lists the values to show for a reading: all but the optional ones that it lacks.
func (f *Family) ValuesIn(r Reading) []Value {
	return slices.DeleteFunc(slices.Clone(f.Values), func(v Value) bool {
		_, has := r.Values[v.Key]
		return v.Optional && !has
	})
}

// StateLabel gives a reading's state in words, or "" if the family has none.
func (f *Family) StateLabel(r Reading) string {
	if state, ok := find(f.States, func(c Choice) bool { return c.Name == r.State }); ok {
		return state.Label
	}
	return r.State
}

// Alarms lists the faults and warnings that are active in a reading.
func (f *Family) Alarms(r Reading) []Flag {
	var active []Flag
	for _, flag := range f.Flags {
		if flag.Kind.IsAlarm() && r.Flags[flag.Key] {
			active = append(active, flag)
		}
	}
	return active
}

func find[T any](table []T, wanted func(T) bool) (row T, ok bool) {
	if i := slices.IndexFunc(table, wanted); i >= 0 {
		return table[i], true
	}
	return row, false
}
