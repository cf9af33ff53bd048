package journal

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/protocol"
	"slices"
	"strings"
	"time"
)

// Words gives a change's label and values, with units where its key is a setting.
func (c Change) Words(family *protocol.Family) (label, old, wanted, holds string) {
	label = string(c.Key)
	unit := func(text string) string { return text }
	if setting, ok := family.Setting(c.Key); ok {
		label = setting.Label
		unit = func(text string) string {
			if text == "" {
				return ""
			}
			return strings.TrimSpace(text + " " + string(setting.Scale.Unit))
		}
	} else if control, ok := family.Control(c.Key); ok {
		label = control.Label
	} else if field, ok := family.InfoField(c.Key); ok {
		label = field.Label
	} else if c.Key == KeyID {
		label = "ID"
	}
	return label, unit(c.Old), unit(c.New), unit(c.Holds)
}

// KeyID is the key of a change of ID.
const KeyID protocol.Key = "id"

// Describe gives a change in a few words: "Over-voltage 4.20 V to 4.15 V".
func (c Change) Describe(family *protocol.Family) string {
	label, old, wanted, _ := c.Words(family)
	if old == "" {
		return strings.TrimSpace(label + " " + wanted)
	}
	return fmt.Sprintf("%s from %s to %s", label, old, wanted)
}

// Announce adds an ended entry to the events, one for each board.
func (e Entry) Announce(log *events.Log, family *protocol.Family) {
	for _, board := range e.Boards {
		if len(board.Changes) == 0 {
			continue
		}
		changes := make([]string, len(board.Changes))
		for i, change := range board.Changes {
			changes[i] = change.Describe(family)
		}
		text := fmt.Sprintf("%s: %s", strings.Join(changes, "; "), board.Result)
		log.AddBoard(events.Write, family, board.ID, 0, text)
	}
}

// OK reports whether the change is known to have been made on every board.
func (e Entry) OK() bool {
	return len(e.Boards) > 0 && !slices.ContainsFunc(e.Boards, func(b Board) bool { return !b.Result.OK() })
}

// Summary says how the boards ended, the bad ones first: "module 6 failed; modules 1-5 verified".
func (e Entry) Summary(family *protocol.Family) string {
	var parts []string
	worstFirst := []protocol.Outcome{protocol.Failed, protocol.Unknown, protocol.Acknowledged, protocol.Verified}
	for _, result := range worstFirst {
		var ids []protocol.ID
		for _, board := range e.Boards {
			if board.Result == result {
				ids = append(ids, board.ID)
			}
		}
		if len(ids) > 0 {
			parts = append(parts, connection.NameBoards(family, ids)+" "+string(result))
		}
	}
	return strings.Join(parts, "; ")
}

// Trouble says what a board holds instead, and why. It is empty for a board that ended well.
func (b Board) Trouble(family *protocol.Family) []string {
	return b.TroubleBy(family, func(s protocol.Setting) string { return fmt.Sprintf("%s (%s)", s.Label, s.Key) })
}

// TroubleBy is [Board.Trouble] with the settings named as asked.
func (b Board) TroubleBy(family *protocol.Family, name func(protocol.Setting) string) []string {
	if b.Result.OK() {
		return nil
	}
	var lines []string
	for _, change := range b.Changes {
		label, _, wanted, holds := change.Words(family)
		if holds != "" && holds != wanted {
			subject := name(protocol.Setting{Key: change.Key, Label: label})
			lines = append(lines, fmt.Sprintf("%s holds %s, not %s", subject, holds, wanted))
		}
	}
	if b.Error != "" {
		lines = append(lines, b.Error)
	}
	return lines
}

// When gives the entry's time on the local clock.
func (e Entry) When() string { return e.Time.Local().Format(time.DateTime) }

// IDs lists the entry's boards.
func (e Entry) IDs() []protocol.ID {
	ids := make([]protocol.ID, len(e.Boards))
	for i, board := range e.Boards {
		ids[i] = board.ID
	}
	return ids
}

// Changed reports whether the board may now hold something else than before.
func (b Board) Changed() bool {
	return slices.ContainsFunc(b.Changes, func(c Change) bool { return c.Holds != c.Old })
}

// Changed reports whether any board may have.
func (e Entry) Changed() bool { return slices.ContainsFunc(e.Boards, Board.Changed) }
