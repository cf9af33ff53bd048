package protocol

// Control describes a command that is not a setting.
type Control struct {
	Key   Key // its word on the command line
	Label string
	Help  string // one line
	// Switch is set when the control takes on or off.
	Switch bool
	// Warning says what harm it can do. A control with a warning asks first.
	Warning string
	// Broadcast is set when one request must reach all boards at once.
	Broadcast bool
	// Shows is the flag that proves the command took effect. Without one, the
	// best that can be said is that the board acknowledged it.
	Shows Key
	// Clears is a flag that the command drops, which proves that it acted when
	// its acknowledgement was lost.
	Clears Key
	// Resets is set when the command puts every setting back to its default.
	Resets bool
	// Then is a control to run afterwards.
	Then Key
	// ReadsBack is set when the driver itself reads back what the command did, and
	// returns a [Refusal] if that is wrong.
	ReadsBack bool
}

// Outcome is how a change to one board ended.
type Outcome string

// The outcomes.
const (
	Verified     Outcome = "verified"     // read back as wanted
	Acknowledged Outcome = "acknowledged" // accepted, and leaves nothing to read back
	Failed       Outcome = "failed"       // refused, or read back as something else
	Unknown      Outcome = "unknown"      // could not be read back
)

// OK reports whether the change is known to have been made.
func (o Outcome) OK() bool { return o == Verified || o == Acknowledged }
