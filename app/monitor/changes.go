package monitor

import (
	"fmt"
	"packwright/app/events"
	"packwright/internal/app/alarm"
	"packwright/protocol"
	"slices"
)

func (p *poller) log(kind events.Kind, id protocol.ID, text string) {
	p.conn.Events.AddBoard(kind, p.conn.Family, id, 0, text)
}

func (p *poller) raisesAlarm(before, after protocol.Reading) bool {
	return slices.ContainsFunc(p.conn.Family.Alarms(after), func(f protocol.Flag) bool { return !before.Flags[f.Key] })
}

// logChanges adds an event for each alarm and state that differs between two readings.
func (p *poller) logChanges(before, after protocol.Reading) {
	family := p.conn.Family
	for _, flag := range family.Flags {
		if !flag.Kind.IsAlarm() || before.Flags[flag.Key] == after.Flags[flag.Key] {
			continue
		}
		if after.Flags[flag.Key] {
			p.logRaised(after.ID, alarm.Of(family, flag, after))
		} else {
			p.log(events.Cleared, after.ID, flag.Label+" cleared")
		}
	}
	if before.State != after.State && before.State != "" {
		text := fmt.Sprintf("State went from %s to %s", family.StateLabel(before), family.StateLabel(after))
		p.log(events.State, after.ID, text)
	}
}

// logRaised starts with the flag's label, as the event that clears it will.
func (p *poller) logRaised(id protocol.ID, raised alarm.Alarm) {
	text := raised.Label + " raised"
	if culprit := raised.Culprit(); culprit != "" {
		text += ": " + culprit
	}
	p.conn.Events.AddBoard(events.Raised, p.conn.Family, id, raised.Cell, text)
}

// logImpossible adds an event when a board's readings start or cease to hold an impossible value.
func (p *poller) logImpossible(t *tracked, reading protocol.Reading) {
	note, impossible := reading.Impossible()
	switch {
	case impossible && !t.loggedImpossible:
		p.log(events.Raised, t.ID, note.Text)
	case !impossible && t.loggedImpossible:
		p.log(events.Cleared, t.ID, "Its values are possible again")
	}
	t.loggedImpossible = impossible
}
