package alarm

import "packwright/protocol"

// EmptyBelow is the charge, in thousandths of a percent, that rounds to 0 %.
const EmptyBelow = 500

// Unflagged names what is wrong with a reading whatever its flags say, or returns "".
// A board that raises no alarm must then not be given the all-clear.
func Unflagged(family *protocol.Family, r protocol.Reading) string {
	if charge, reported := family.Milli(r, protocol.RoleCharge); reported && charge < EmptyBelow {
		return "an empty battery"
	}
	if _, impossible := r.Impossible(); impossible {
		return "a faulty reading"
	}
	return ""
}
