package inspection

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/internal/app/lineage"
	"packwright/protocol"
	"slices"
	"strings"
)

// write is what one journal entry did to one of the inspected boards.
type write struct {
	entry  journal.Entry
	record journal.Board
	// undone is set if the entry was undone. That leaves out a board that had taken nothing.
	undone bool
}

// failedWrites finds the writes of this visit that did not end well, and that nothing has put right since.
func failedWrites(visit []journal.Entry, e inspect.Evidence) []inspect.Finding {
	writes := writesByBoard(visit, e)
	var findings []inspect.Finding
	for _, b := range e.Boards {
		for i, w := range writes[b.ID] {
			if open, unresolved := w.unresolved(writes[b.ID][i+1:], e.Family, b); unresolved {
				findings = append(findings, w.finding(open, e, b.ID))
			}
		}
	}
	return findings
}

// writesByBoard lists the writes by the IDs that their boards have now, oldest first.
func writesByBoard(visit []journal.Entry, e inspect.Evidence) map[protocol.ID][]write {
	boards := make([]connection.Board, len(e.Boards))
	for i, b := range e.Boards {
		boards[i] = connection.Board{ID: b.ID, Identity: b.Identity}
	}
	writes := map[protocol.ID][]write{}
	trail := lineage.Follow(e.Family, boards)
	undone := map[string]bool{}
	for _, entry := range slices.Backward(visit) {
		trail.Rewind(entry)
		if entry.Undoes != "" {
			undone[entry.Undoes] = true
		}
		stores := entry.Action != journal.Control && entry.Action != journal.SetID
		if !stores || trail.MatchEntry(entry) == lineage.OtherPack {
			continue
		}
		places := trail.Place(entry.Boards)
		for _, record := range entry.Boards {
			if id, here := places[record.ID]; here {
				writes[id] = append(writes[id], write{entry, record, undone[entry.Key]})
			}
		}
	}
	for _, all := range writes {
		slices.Reverse(all)
	}
	return writes
}

// unresolved reports whether a write is still amiss, and gives those of its changes that are.
func (w write) unresolved(later []write, family *protocol.Family, b inspect.Board) ([]journal.Change, bool) {
	putBack := func(l write) bool { return l.entry.Undoes == w.entry.Key && l.record.Result.OK() }
	if w.record.Result.OK() || slices.ContainsFunc(later, putBack) {
		return nil, false
	}
	missed := slices.DeleteFunc(slices.Clone(w.record.Changes), func(c journal.Change) bool { return c.Holds == c.New })
	if len(missed) == 0 { // it failed as a whole, so only a later write that ended well can tell
		return nil, !slices.ContainsFunc(later, func(l write) bool { return l.record.Result.OK() })
	}
	open := slices.DeleteFunc(missed, func(c journal.Change) bool {
		// A later write of the same setting speaks for it, whether it ended well or not.
		rewritten := func(l write) bool { return l.changes(c.Key) }
		held := holds(family, b, c.Key)
		return slices.ContainsFunc(later, rewritten) || held == c.New || w.undone && held == c.Old
	})
	return open, len(open) > 0
}

func (w write) changes(key protocol.Key) bool {
	return slices.ContainsFunc(w.record.Changes, func(c journal.Change) bool { return c.Key == key })
}

// holds gives what the inspection read of a setting or a text, as the journal would write it.
func holds(family *protocol.Family, b inspect.Board, key protocol.Key) string {
	setting, _ := family.Setting(key)
	if raw, ok := b.Settings[key]; ok {
		return setting.Text(raw)
	}
	return b.Identity.Info[key]
}

func (w write) finding(open []journal.Change, e inspect.Evidence, id protocol.ID) inspect.Finding {
	ended := "failed"
	if w.record.Result == protocol.Unknown {
		ended = "could not be read back"
	}
	evidence := fmt.Sprintf("The write at %s %s, and nothing since has put it right",
		w.entry.Time.In(e.Started.Location()).Format("15:04"), ended)
	var details []string
	for _, change := range open {
		details = append(details, change.Describe(e.Family))
	}
	if details == nil && w.record.Error != "" {
		details = []string{strings.TrimSuffix(w.record.Error, ".")}
	}
	if details != nil {
		evidence += ": " + strings.Join(details, "; ")
	}
	return inspect.Finding{
		Check: inspect.FailedWrite, Severity: inspect.Warn, ID: &id, Evidence: evidence + ".",
		Advice: "Check what the " + e.Family.Noun + " holds, and write it again or undo it.",
	}
}
