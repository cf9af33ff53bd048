package inspection

import (
	"errors"
	"packwright/app/connection"
	"packwright/app/inspect"
	"slices"
)

var errOtherPack = errors.New("another pack was connected during the inspection; inspect again")

// OfAnotherPack reports whether a line has boards, and none of those that were inspected. It is false for a recording.
func (i *Inspection) OfAnotherPack(conn *connection.Conn) bool {
	boards := conn.Boards()
	if i.Evidence.Recording != "" || len(boards) == 0 {
		return false
	}
	connected := func(inspected inspect.Board) bool {
		return slices.ContainsFunc(boards, func(b connection.Board) bool { return b.Identity.Same(inspected.Identity) })
	}
	return conn.Family.Name != i.Evidence.Family.Name || !slices.ContainsFunc(i.Evidence.Boards, connected)
}
