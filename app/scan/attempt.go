package scan

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/phrase"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"slices"
	"strings"
)

// Attempt is what happened on one port that yielded no board.
type Attempt struct {
	Port  string
	Tried []string
	// Heard explains what came instead of a board's reply.
	Heard []string
	// Stray is a sample of bytes that were no reply.
	Stray []byte
	// Answered is set if a board did answer, with values that cannot be used,
	// too late, or only at IDs that were not asked for.
	Answered bool
	// Err says why the port could not be used.
	Err error

	garbled, unreadable bool
	// pack is set where other boards answer than those named, and silent is then the error that says so.
	pack   *Pack
	silent error
}

func addOnce(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func (a *Attempt) noteTried(conn *connection.Conn) {
	tried := conn.Family.Title
	if !gateway.IsAddress(a.Port) { // a gateway keeps its own baud rate
		tried += fmt.Sprintf(" at %d baud", conn.Line.Baud)
	}
	a.Tried = addOnce(a.Tried, tried)
}

func (a *Attempt) noteAnswer(text string) {
	a.Heard, a.Answered = addOnce(a.Heard, text), true
}

func (a *Attempt) noteGarbled(conn *connection.Conn) {
	if ids := conn.Garbled(); len(ids) > 0 {
		a.garbled = true
		a.Heard = addOnce(a.Heard, fmt.Sprintf("garbled %s replies from ID %s: two boards may share an ID",
			conn.Family.Title, connection.FormatIDs(ids)))
	}
}

// noteStray keeps a sample of the stray bytes, and reports whether the family can explain them.
func (a *Attempt) noteStray(conn *connection.Conn) (recognised bool) {
	if conn.Log.Activity().Noise == 0 {
		return false
	}
	const shown = 16
	stray := conn.Log.Stray()
	a.Stray = stray[max(0, len(stray)-shown):]
	if conn.Family.Recognise == nil {
		return false
	}
	meaning := conn.Family.Recognise(stray)
	if meaning != "" {
		a.noteAnswer(meaning)
	}
	return meaning != ""
}

// noteUnreadable gives each reason once, with the boards that it is true of. It reports whether there was any.
func (a *Attempt) noteUnreadable(conn *connection.Conn, boards []connection.Board) bool {
	var reasons []string
	ids := map[string][]protocol.ID{}
	for _, board := range boards {
		reason := board.Unreadable.Error()
		reasons = addOnce(reasons, reason)
		// A driver can also judge the line by what it overhears.
		if conn.Heard(board.ID) {
			ids[reason], a.unreadable = append(ids[reason], board.ID), true
		}
	}
	for _, reason := range reasons {
		if heard := ids[reason]; len(heard) > 0 {
			slices.Sort(heard)
			a.noteAnswer(fmt.Sprintf("%s %s: %s", conn.Family.Title, connection.NameBoards(conn.Family, heard), reason))
		} else {
			a.noteAnswer(reason)
		}
	}
	return len(boards) > 0
}

func (a *Attempt) notePack(pack Pack, named []protocol.ID) {
	a.pack, a.Answered = &pack, true
	a.silent = silentBoards(pack.Family, pack.Port, named, pack.IDs())
}

// diagnosis says what was wrong on the port, or is empty if nothing at all was heard.
func (a Attempt) diagnosis() []string {
	switch {
	case a.Err != nil:
		return []string{phrase.Capital(a.Err.Error()) + "."}
	case a.silent != nil:
		return []string{fmt.Sprintf("%s %v.", a.pack.Family.Title, a.silent)}
	case len(a.Heard) == 0 && len(a.Stray) > 0:
		return []string{fmt.Sprintf(
			"Heard on %s: bytes that were no reply (% X): another kind of device, another baud rate, "+
				"or another program on this line.",
			a.Port, a.Stray)}
	}
	var lines []string
	for _, heard := range a.Heard {
		lines = append(lines, fmt.Sprintf("Heard on %s: %s.", a.Port, strings.TrimSuffix(heard, ".")))
	}
	return lines
}

// effort says what was tried on the port, unless the diagnosis makes that beside the point.
func (a Attempt) effort() []string {
	if a.Err != nil || a.silent != nil {
		return nil
	}
	text := fmt.Sprintf("%s: tried %s.", a.Port, strings.Join(a.Tried, ", "))
	if len(a.diagnosis()) == 0 {
		text += " Heard nothing."
	}
	return []string{text}
}
