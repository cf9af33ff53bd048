package desktop

import (
	"fmt"
	"packwright/app/monitor"
	"packwright/app/phrase"
	"packwright/app/station"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
)

// view is everything that one refresh of the window shows.
type view struct {
	station.State
	// Snapshot is empty while Live is nil.
	monitor.Snapshot
	// active is the board on screen. It may be an ID at which nothing answers.
	active monitor.Board
	known  bool // whether it has ever answered
}

func (w *Window) look() view {
	v := view{State: w.station.State()}
	if v.Live == nil {
		return v
	}
	v.Snapshot = v.Live.Monitor.Snapshot()
	id := v.Family.Addresses.First
	if w.chosen != nil {
		id = *w.chosen
	} else if len(v.Boards) > 0 {
		id = v.Boards[0].ID
	}
	if v.active, v.known = v.Board(id); !v.known {
		v.active = monitor.Board{ID: id, Stale: true}
	}
	return v
}

func (v view) activeName() string { return phrase.Capital(v.Family.Board(v.active.ID)) }

// doubt says why the active board's numbers are not fresh, or returns "".
func (v view) doubt() string {
	b := v.active
	age := ""
	if b.HasReading() {
		age = fmt.Sprintf(" Last reading %s ago.", shortDuration(v.Time.Sub(b.Reading.Time)))
	}
	switch {
	case !b.Stale:
		return ""
	case v.Lost:
		return "Stale: the port was lost." + age + " Plug the adapter back in."
	case v.Paused:
		return "Stale: polling is paused." + age
	case slices.Contains(v.Garbled, b.ID):
		return fmt.Sprintf("Only garbled replies come from ID %d. Two %s may share it: connect each alone and give one a free ID.", b.ID, v.Family.Nouns())
	case !v.known:
		return fmt.Sprintf("Nothing answers at ID %d.", b.ID)
	case b.Problem != nil && !protocol.IsLineFault(b.Problem):
		return "No reading: " + b.Problem.Error() + "."
	case b.HasReading():
		return "Stale: it does not answer." + age + " Check its power and cable."
	default:
		return "Waiting for the first reading."
	}
}

// alarmTone is the gravest thing about a reading.
func alarmTone(family *protocol.Family, r protocol.Reading) widgets.Tone {
	tone := widgets.Good
	if slices.ContainsFunc(r.Notes, func(n protocol.Note) bool { return n.BlocksWrites }) {
		tone = widgets.Warning
	}
	for _, flag := range family.Alarms(r) {
		tone = max(tone, flagTone(flag))
	}
	return tone
}

func flagTone(flag protocol.Flag) widgets.Tone {
	switch flag.Kind {
	case protocol.FlagFault:
		return widgets.Fault
	case protocol.FlagWarning:
		return widgets.Warning
	default:
		return widgets.Good
	}
}
