package outcome

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
)

// ReadOnly says which boards of an entry were not changed because they are read-only, why, and what to do about it.
func ReadOnly(conn *connection.Conn, entry journal.Entry) []string {
	var ids []protocol.ID
	for _, record := range entry.Boards {
		if record.ReadOnly() {
			ids = append(ids, record.ID)
		}
	}
	return readOnlyLines(conn, ids, "was not changed", "were not changed")
}

// WarnOfReadOnly says that the boards, which are read-only, will be left out.
func WarnOfReadOnly(conn *connection.Conn, ids []protocol.ID) []string {
	return readOnlyLines(conn, ids, "will be left out", "will be left out")
}

// readOnlyLines gives the boards with one reason one line, since a bank has many of them.
func readOnlyLines(conn *connection.Conn, ids []protocol.ID, ofOne, ofSeveral string) []string {
	identities := map[protocol.ID]protocol.Identity{}
	for _, board := range conn.Boards() {
		identities[board.ID] = board.Identity
	}
	var lines []string
	for _, id := range ids {
		otherReason := func(other protocol.ID) bool { return identities[other].ReadOnly != identities[id].ReadOnly }
		alike := slices.DeleteFunc(slices.Clone(ids), otherReason)
		if id != alike[0] {
			continue
		}
		verb, result := "is", ofOne
		if len(alike) > 1 {
			verb, result = "are", ofSeveral
		}
		clause := ReadOnlyClause(identities[id], len(alike), result)
		lines = append(lines, fmt.Sprintf("%s %s %s", connection.NameBoards(conn.Family, alike), verb, clause))
	}
	return lines
}

// ReadOnlyClause says of a number of boards that they are read-only, what came of that, and why.
// An identity's own reason speaks of one board, so it cannot stand for several as it is.
func ReadOnlyClause(identity protocol.Identity, boards int, result string) string {
	switch {
	case identity.Relayed && boards > 1:
		return "read-only through this cable, and " + result + "; to reach one, move the cable to it"
	case identity.Relayed:
		return "read-only through this cable, and " + result + "; to reach it, move the cable to it"
	case identity.ReadOnly == "":
		return "read-only, and " + result
	case boards > 1:
		return "read-only, and " + result + "; the same is true of each: " + identity.ReadOnly
	default:
		return "read-only, and " + result + ": " + identity.ReadOnly
	}
}
