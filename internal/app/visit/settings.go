package visit

import (
	"fmt"
	"packwright/app/inspect"
	"packwright/app/settings"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"strings"
)

// settings finds those that differ from the last visit. A new board is held against its predecessor.
func (c *comparer) settings(b inspect.Board) {
	old, ok := c.before(b, func(old logbook.Board) bool { return len(old.Settings) > 0 })
	if !ok || b.Settings == nil {
		return
	}
	then := Settings(c.Family, old.Settings)
	written := c.written(b.ID, old, then)
	wording := "%s is %s, and was %s"
	if !old.same {
		wording = "%s is %s, against %s"
	}
	var unexplained []string
	for _, s := range c.Family.Settings {
		before, had := then[s.Key]
		now, has := b.Settings[s.Key]
		if !had || !has || before == now {
			continue
		}
		if value, ok := written[s.Key]; ok && value == now {
			c.differs(b.ID, s.Label+" (written with Packwright)", s.Format(before), s.Format(now))
			continue
		}
		c.differs(b.ID, s.Label, s.Format(before), s.Format(now))
		unexplained = append(unexplained, fmt.Sprintf(wording, s.Label, s.Format(now), s.Format(before)))
	}
	if unexplained == nil {
		return
	}
	list := strings.Join(unexplained, "; ")
	finding := inspect.Finding{
		Check: inspect.SettingsChanged, Severity: inspect.Warn, ID: &b.ID,
		Evidence: fmt.Sprintf("Settings have changed since %s, and not through this Packwright: %s.",
			c.at(old.visit), list),
		Advice: "Find out who changed them, and check that they suit the cells.",
	}
	if !old.same {
		finding.Evidence = fmt.Sprintf("This %s is new since %s, and is set differently from the one it replaced: %s.",
			c.Family.Noun, c.at(old.visit), list)
		finding.Advice = fmt.Sprintf("To give it the old settings, use \"replace --id %d\", or Maintenance, Replace.",
			b.ID)
	}
	c.add(finding)
}

// written gives what the journal last put on a board, or on its predecessor, since a visit.
func (c *comparer) written(id protocol.ID, old earlier, then protocol.Values) protocol.Values {
	now := c.member(id)
	distinct := logbook.Distinct(c.sighting.Line, now.Serial)
	written := protocol.Values{}
	for _, entry := range c.entries {
		if entry.Family != c.Family.Name || entry.Time.Before(old.visit.Time) {
			continue
		}
		for _, board := range entry.Boards {
			bySerial := distinct && board.Serial != "" && (now.Is(board.Serial) || board.Serial == old.Serial)
			byPlace := !distinct && board.Serial == now.Serial && board.ID == id
			if !bySerial && !byPlace {
				continue
			}
			for _, change := range board.Changes {
				s, isSetting := c.Family.Setting(change.Key)
				if !isSetting {
					continue
				}
				// A write by place may have gone to another pack, unless it began from what this one held.
				held, ok := written[s.Key]
				if !ok {
					held = then[s.Key]
				}
				if byPlace && change.Old != s.Text(held) {
					continue
				}
				text := change.Holds
				if text == "" { // it was not read back, and may have taken the value
					text = change.New
				}
				if value, err := settings.ParseRecorded(s, text); err == nil {
					written[s.Key] = value
				}
			}
		}
	}
	return written
}
