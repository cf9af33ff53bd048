package protocol

import (
	"slices"
	"time"
)

// Millivolts is a cell's voltage, or a sum of them.
type Millivolts int32

// Volts gives the voltage without its unit: "3.712".
func (mv Millivolts) Volts() string { return Scale{Decimals: 3}.Number(Raw(mv)) }

func (mv Millivolts) String() string { return mv.Volts() + " V" }

// CellSet is a set of cells; bit 0 is the first cell.
type CellSet uint32

// Has reports whether the set holds the cell at a zero-based index.
func (s CellSet) Has(index int) bool { return s>>index&1 == 1 }

// Values holds numbers by key, each in the resolution of its [Scale].
type Values map[Key]Raw

// Reading is what one board measured. Its slices and maps are shared between
// readers and never changed.
type Reading struct {
	ID   ID
	Time time.Time
	// Cells holds the fitted cells only.
	Cells     []Millivolts
	Balancing CellSet
	// Values lacks the key of anything absent, such as an unplugged sensor.
	Values Values
	Flags  map[Key]bool
	// State is the name of one of the family's States, or "".
	State string
	Notes []Note
}

// Note is a doubt about a reading that its reader must see.
type Note struct {
	Text string
	// BlocksWrites is set when the doubt makes any write unsafe.
	BlocksWrites bool
	// Impossible is set when the reading holds a value that no sound battery has,
	// such as 0 V or a cell at 6.6 V. The board is shown as faulty.
	Impossible bool
	// LacksBoards is set when the board knows of others that it cannot reach.
	LacksBoards bool
}

// Impossible returns the first note that says that a value is impossible.
func (r Reading) Impossible() (Note, bool) {
	return find(r.Notes, func(n Note) bool { return n.Impossible })
}

// Extremes returns the zero-based indexes of the lowest and highest cell.
func (r Reading) Extremes() (lowest, highest int, ok bool) {
	if len(r.Cells) == 0 {
		return 0, 0, false
	}
	return slices.Index(r.Cells, slices.Min(r.Cells)), slices.Index(r.Cells, slices.Max(r.Cells)), true
}

// CellSum adds up the cells.
func (r Reading) CellSum() Millivolts {
	var sum Millivolts
	for _, mv := range r.Cells {
		sum += mv
	}
	return sum
}

// Role tells code that knows no family what a value means.
type Role uint8

// The roles. Only the temperatures may be held by several values of a family.
const (
	RoleOther            Role = iota
	RoleVoltage               // across all of the board's cells, in V
	RoleCurrent               // through the battery, in A
	RoleCharge                // state of charge, in %
	RoleRemaining             // remaining capacity, in Ah
	RoleTimeToEmpty           // in s
	RoleTimeToFull            // in s
	RoleCellTemperature       // a probe on the cells, in °C
	RoleBoardTemperature      // the electronics or the air, in °C
	RoleBalancing             // how hard the board is balancing
	RoleHealth                // state of health, in %
	RoleCapacity              // full capacity, in Ah
	RoleDesignCapacity        // capacity when new, in Ah
)

// IsTemperature reports whether the role is either kind of temperature.
func (r Role) IsTemperature() bool { return r == RoleCellTemperature || r == RoleBoardTemperature }

// Value describes one number in a reading.
type Value struct {
	Key   Key
	Label string
	Scale Scale
	Role  Role
	// Floor and Ceiling are the ends of a sensor's range; both are 0 if unknown.
	Floor, Ceiling Raw
	// Optional is set for a value that only some models have, so that its absence is not worth showing.
	Optional bool
}

// Text formats the value as a reading holds it, or says that it is absent.
func (v Value) Text(r Reading) string {
	raw, ok := r.Values[v.Key]
	switch {
	case ok:
		return v.Scale.Format(raw)
	case v.Role.IsTemperature():
		return "not connected"
	default:
		return "not reported"
	}
}

// FlagKind says what it means when a flag is set.
type FlagKind uint8

// The kinds of flag.
const (
	FlagStatus  FlagKind = iota // neither good nor bad
	FlagIO                      // an input, an output or a switch is on
	FlagSync                    // measuring in step with the other boards; should be set
	FlagWarning                 // close to a limit
	FlagFault                   // a protection has tripped, or hardware has failed
)

// IsAlarm reports whether a set flag of this kind means trouble.
func (k FlagKind) IsAlarm() bool { return k == FlagWarning || k == FlagFault }

// Flag describes one bit in a reading.
type Flag struct {
	Key   Key
	Label string
	Group string // its heading on the Status tab
	Kind  FlagKind
	// Unnamed is set for a bit whose meaning is not published. It is shown only while it is set.
	Unnamed bool
}

// The names of the states in which a battery's current has a direction.
const (
	StateCharging    = "charging"
	StateDischarging = "discharging"
)
