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

// Describe gives a change in a few words: "Over-voltage from 4.20 V to 4.15 V".
// Where something else was read back, it says that and not what was meant.
func (c Change) Describe(family *protocol.Family) string {
	label, old, wanted, holds := c.Words(family)
	switch {
	case old == "":
		return strings.TrimSpace(label + " " + wanted)
	case !c.missed():
		return fmt.Sprintf("%s from %s to %s", label, old, wanted)
	case holds == old:
		return fmt.Sprintf("%s stayed at %s instead of going to %s", label, old, wanted)
	case wanted == old:
		return fmt.Sprintf("%s from %s to %s, unasked", label, old, holds)
	default:
		return fmt.Sprintf("%s from %s to %s instead of %s", label, old, holds, wanted)
	}
}

// missed reports whether something else was read back than was wanted.
func (c Change) missed() bool { return c.Holds != "" && c.Holds != c.New }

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

// Writable is the entry without the boards that were left out as read-only.
func (e Entry) Writable() Entry {
	e.Boards = slices.DeleteFunc(slices.Clone(e.Boards), Board.ReadOnly)
	return e
}

// Summary says how the boards ended, the bad ones first: "module 6 failed; modules 1-5 verified".
func (e Entry) Summary(family *protocol.Family) string {
	const readOnly = "not changed (read-only)"
	ids := map[protocol.Outcome][]protocol.ID{}
	for _, board := range e.Boards {
		ending := board.Result
		if board.ReadOnly() {
			ending = readOnly
		}
		ids[ending] = append(ids[ending], board.ID)
	}
	var parts []string
	worstFirst := []protocol.Outcome{
		protocol.Failed, protocol.Unknown, readOnly, protocol.Acknowledged, protocol.Verified,
	}
	for _, ending := range worstFirst {
		if len(ids[ending]) > 0 {
			parts = append(parts, connection.NameBoards(family, ids[ending])+" "+string(ending))
		}
	}
	return strings.Join(parts, "; ")
}

// ReadOnly reports whether the board was left out because it gives only live data.
func (b Board) ReadOnly() bool {
	return !b.Result.OK() && len(b.Changes) == 0 && strings.Contains(b.Error, protocol.ErrReadOnly.Error())
}

// Trouble says what a board holds instead and why, and what it did take. It is empty for a board that ended well.
func (b Board) Trouble(family *protocol.Family) []string {
	return b.TroubleBy(family, func(s protocol.Setting) string { return fmt.Sprintf("%s (%s)", s.Label, s.Key) })
}

// TroubleBy is [Board.Trouble] with the settings named as asked.
func (b Board) TroubleBy(family *protocol.Family, name func(protocol.Setting) string) []string {
	if b.Result.OK() {
		return nil
	}
	var lines, written []string
	for _, change := range b.Changes {
		label, _, wanted, holds := change.Words(family)
		subject := name(protocol.Setting{Key: change.Key, Label: label})
		if change.missed() {
			lines = append(lines, fmt.Sprintf("%s holds %s, not %s", subject, holds, wanted))
		} else if holds != "" {
			written = append(written, fmt.Sprintf("%s was written, and holds %s", subject, holds))
		}
	}
	if b.Error != "" {
		lines = append(lines, b.Error)
	}
	return append(lines, written...)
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
