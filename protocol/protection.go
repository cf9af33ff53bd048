package protocol

// Protection says how a family's boards protect their cells. It is zero for
// boards that tell nothing of that.
type Protection struct {
	Trips []Trip
	// Switches are the flags of the charge and discharge MOSFETs, set while they conduct.
	Switches []Key
	// Full is a flag that a full pack sets, or "".
	Full Key
	// Unwatched lists the states in which a board watches no protection.
	Unwatched []string
	// MinVoltage and MaxVoltage are the values in which a board reports the range that it allows, or "".
	MinVoltage, MaxVoltage Key
}

// Trip is one protection whose level is a setting.
type Trip struct {
	// Level and Release are settings. Release is "" where time clears the trip.
	Level, Release Key
	// Upper is set when the board trips above the level, and not below it.
	Upper bool
	// Cells is set when the board watches each cell's voltage. Otherwise it
	// watches the values with Role, or only the one named by Value.
	Cells bool
	Role  Role
	Value Key
	// While is [StateCharging] or [StateDischarging] for a level that holds in
	// one direction only. The level of a current has no sign.
	While string
	// Warning is the flag that the board raises ahead of this trip, or "".
	Warning Key
}
