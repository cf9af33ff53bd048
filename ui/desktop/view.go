package desktop

import (
	"fmt"
	"packwright/app/monitor"
	"packwright/app/station"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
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

func (v view) activeName() string { return capital(v.Family.Board(v.active.ID)) }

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

// tone is the gravest thing about a reading.
func alarmTone(family *protocol.Family, r protocol.Reading) widgets.Tone {
	tone := widgets.Good
	if len(r.Notes) > 0 && slices.ContainsFunc(r.Notes, func(n protocol.Note) bool { return n.BlocksWrites }) {
		tone = widgets.Warning
	}
	for _, flag := range family.Flags {
		if r.Flags[flag.Key] && flag.Kind.IsAlarm() {
			tone = max(tone, flagTone(flag))
		}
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

// valueText is a value for the screen: a time in hours and minutes, anything else as it is.
func valueText(value protocol.Value, r protocol.Reading) string {
	if raw, ok := r.Values[value.Key]; ok && (value.Role == protocol.RoleTimeToEmpty || value.Role == protocol.RoleTimeToFull) {
		return shortDuration(time.Duration(value.Scale.Milli(raw)) * time.Millisecond)
	}
	return value.Text(r)
}

func shortDuration(d time.Duration) string {
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%d s", int(d.Seconds()))
	case d < time.Hour:
		return fmt.Sprintf("%d min", int(d.Minutes()))
	default:
		return fmt.Sprintf("%d h %02d min", int(d.Hours()), int(d.Minutes())%60)
	}
}

func capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// sentences turns an error's lines into sentences.
func sentences(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if line = strings.TrimSpace(line); !strings.ContainsAny(strings.SplitN(line, " ", 2)[0], "_/\\.") {
			line = capital(line) // but not a key or a path
		}
		if lines[i] = line; line != "" && !strings.ContainsAny(line[len(line)-1:], ".:?") {
			lines[i] += "."
		}
	}
	return strings.Join(lines, "\n")
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func plain(text string) *widgets.Paragraph { return widgets.NewParagraph(text, widgets.Style{}) }

func muted(text string) *widgets.Paragraph {
	return widgets.NewParagraph(text, widgets.Style{Tone: widgets.Muted})
}

func label(text string) *widgets.Drawing { return widgets.NewLabel(text, widgets.Style{}) }
