package shell

import (
	"errors"
	"fmt"
	"packwright/app/home"
	"packwright/app/monitor"
	"packwright/app/phrase"
	"packwright/app/station"
	"packwright/internal/app/cached"
	"packwright/internal/app/levels"
	"packwright/internal/app/logbook"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
)

// View is everything that one refresh of the window shows.
type View struct {
	station.State
	// Snapshot is empty while Live is nil.
	monitor.Snapshot
	// Current is the active board, the one on screen. It may be an ID at which nothing answers.
	Current monitor.Board
	// Known is set if that board has ever answered.
	Known bool
	// Settings is what the boards hold, as far as a page has asked for it with ReadSettings.
	Settings cached.Snapshot
	// PackName and PackNote come from the logbook. PackShort is set while fewer boards answer than it has.
	PackName, PackNote string
	PackShort          bool
	// Demo is set while the connection is to the demo, which has a Home of its own for backups and the journal.
	Demo bool
	Home home.Dir

	marked []int
}

// Marked reports whether ShowCells pointed at a cell, counted from 1. The mark lasts until a board is chosen.
func (v View) Marked(id protocol.ID, cell int) bool {
	return id == v.Current.ID && slices.Contains(v.marked, cell)
}

// Levels gives a board's trip levels, or none until its settings have been read.
func (v View) Levels(id protocol.ID) []levels.Level {
	held, _ := v.Settings.Of(id)
	return levels.Of(v.Family, held.Values)
}

// Where names the connected pack and its port, or is "".
func (v View) Where() string {
	if v.Live == nil {
		return ""
	}
	return phrase.Capital(logbook.Called(v.Family, v.PackName)) + " on " + v.Port
}

// CurrentName names the active board, as in "Module 3".
func (v View) CurrentName() string { return phrase.Capital(v.Family.Board(v.Current.ID)) }

// ReadOnly says why the active board cannot be configured and what to do about it, or is "".
func (v View) ReadOnly() string {
	if v.Current.Identity.ReadOnly == "" {
		return ""
	}
	return Sentences(v.CurrentName() + " is read-only: " + v.Current.Identity.ReadOnly)
}

// LoneBoardNote says how to reach the rest of a rack once the search has ended with one board, or is "".
func (v View) LoneBoardNote() string {
	if v.Live == nil || v.Addresses > 0 {
		return ""
	}
	return v.Live.Conn.LoneBoardNote()
}

// Silent reports whether every board has stopped answering.
func (v View) Silent() bool {
	answers := func(b monitor.Board) bool { return !b.Stale || !errors.Is(b.Problem, protocol.ErrTimeout) }
	return len(v.Boards) > 0 && !slices.ContainsFunc(v.Boards, answers)
}

// Doubt says why the active board's numbers are not fresh, or returns "".
func (v View) Doubt() string {
	b := v.Current
	age := ""
	if b.HasReading() {
		age = fmt.Sprintf(" Last reading %s ago.", ShortDuration(v.Time.Sub(b.Reading.Time)))
	}
	switch {
	case !b.Stale:
		return ""
	case v.Lost:
		return "Stale: the port was lost." + age + " " + lostAdvice(v.Port)
	case v.Paused:
		return "Stale: polling is paused." + age
	case slices.Contains(v.Garbled, b.ID):
		return fmt.Sprintf("Only garbled replies come from ID %d. Two %s may share it: "+
			"connect each alone and give one a free ID.", b.ID, v.Family.Nouns())
	case slices.Contains(v.Gaps, b.ID):
		return fmt.Sprintf("Missing: nothing answers at ID %d. Check its power, cable and ID.", b.ID)
	case !v.Known:
		return fmt.Sprintf("Nothing answers at ID %d.", b.ID)
	case b.Unreadable():
		return "Unreadable: it answers, but with values that cannot be true."
	case b.Problem != nil && !protocol.IsLineFault(b.Problem):
		return "No reading: " + b.Problem.Error() + "."
	case b.HasReading() && v.Silent():
		return "Stale: nothing answers." + age + " Check power and cable. For another family, reconnect."
	case b.HasReading():
		return "Stale: it does not answer." + age + " Check its power and cable."
	default:
		return "Waiting for the first reading."
	}
}

func lostAdvice(port string) string {
	if gateway.IsAddress(port) {
		return Sentences(gateway.LostAdvice(port))
	}
	return "Plug the adapter back in."
}

// BoardState is the word and the tone of a board's button. The word is "" for an empty address.
func (v View) BoardState(id protocol.ID) (string, widgets.Tone) {
	board, known := v.Board(id)
	switch {
	case slices.Contains(v.Garbled, id):
		return "garbled", widgets.Fault
	case slices.Contains(v.Gaps, id) && v.Addresses == 0:
		return "missing", widgets.Warning
	case !known:
		return "", widgets.Muted
	case board.Unreadable():
		return "unreadable", widgets.Fault
	case !board.HasReading() && board.Problem == nil:
		return "found", widgets.Muted
	case board.Stale:
		return "stale", widgets.Muted
	}
	switch tone := alarmTone(v.Family, board.Reading); tone {
	case widgets.Fault:
		return "fault", tone
	case widgets.Warning:
		return "warning", tone
	}
	if board.Identity.ReadOnly != "" {
		return "read-only", widgets.Good
	}
	return "ok", widgets.Good
}

// alarmTone is the gravest thing about a reading.
func alarmTone(family *protocol.Family, r protocol.Reading) widgets.Tone {
	if _, impossible := r.Impossible(); impossible || Unprotected(family, r) {
		return widgets.Fault
	}
	tone := widgets.Good
	if slices.ContainsFunc(r.Notes, func(n protocol.Note) bool { return n.BlocksWrites }) {
		tone = widgets.Warning
	}
	for _, flag := range family.Alarms(r) {
		tone = max(tone, FlagTone(flag))
	}
	return tone
}

// Unprotected reports whether a board is in a state in which it watches no protection.
func Unprotected(family *protocol.Family, r protocol.Reading) bool {
	return slices.Contains(family.Protection.Unwatched, r.State)
}

// FlagTone is the tone of a flag that is set.
func FlagTone(flag protocol.Flag) widgets.Tone {
	switch flag.Kind {
	case protocol.FlagFault:
		return widgets.Fault
	case protocol.FlagWarning:
		return widgets.Warning
	default:
		return widgets.Good
	}
}
