package settings

import (
	"fmt"
	"packwright/app/journal"
	"packwright/internal/app/portname"
	"packwright/protocol"
	"slices"
	"strings"
	"time"
)

// unlikeBackup says how the boards with no serial number that a backup would
// change differ from those that it was made of, as far as it and the journal can tell.
func (p *Plan) unlikeBackup(backup File, aim Aim) concerns {
	unproven := slices.DeleteFunc(slices.Clone(p.boards), func(t *target) bool {
		takesValues := len(differing(t.Values, aim.Wanted[t.ID])) > 0
		return t.Identity.Serial != "" || !takesValues || !slices.Contains(aim.own, t.ID)
	})
	if !backup.IsBackup() || len(unproven) == 0 {
		return nil
	}
	past := backupHistory{job: p.job, backup: backup, entries: entriesSince(p.job, backup), samePack: aim.samePack}
	var found concerns
	for _, t := range unproven {
		found.add(t.ID, past.unlikeOrigin(t.Board)...)
		found.add(t.ID, past.unexplained(t.Board)...)
	}
	return found
}

// refuseUnlike is the error of a network job for boards that may not be the backup's.
func refuseUnlike(family *protocol.Family, unlike concerns) error {
	return fmt.Errorf("the backup may be of another board, since there is no serial number to go by:\n%s\n"+
		"Nothing was changed. To give a board its values all the same, name that board by its ID",
		strings.Join(unlike.lines(family, ByKey), "\n"))
}

// backupHistory is what the journal knows of a backup's boards.
type backupHistory struct {
	job    Job
	backup File
	// entries holds the change that the backup was made for, and all later ones.
	entries []journal.Entry
	// samePack is set if other boards' serial numbers show that it is the backup's pack, on whichever port.
	samePack bool
}

func entriesSince(job Job, backup File) []journal.Entry {
	// An entry has the time at which its change began, which is before its backup.
	earliest := backup.SavedAt.Add(-time.Hour)
	var entries []journal.Entry
	for entry, err := range journal.Backward(job.Home) {
		if err != nil || entry.Time.Before(earliest) { // with no journal, the backup alone must fit
			break
		}
		if entry.Family == backup.Family.Name && entry.Backup >= backup.stamp() {
			entries = append(entries, entry)
		}
	}
	return entries
}

// unlikeOrigin compares a board with the journal's record of the one that was backed up.
// Of several backups made in one second, any may be this one.
func (h backupHistory) unlikeOrigin(board Board) concerns {
	var found concerns
	for _, entry := range h.entries {
		record, ok := unnumberedAt(entry, board.ID)
		if !ok || !strings.HasPrefix(entry.Backup, h.backup.stamp()) {
			continue
		}
		found = nil
		if !h.onThisLine(entry) {
			found.note(Warning, fmt.Sprintf("the backup was made on %s, not %s", entry.Port, h.job.Conn.Port()))
		}
		if record.Cells != 0 && record.Cells != board.Identity.Cells {
			found.note(Warning, fmt.Sprintf("it has %d cells, and the backup's board had %d",
				board.Identity.Cells, record.Cells))
		}
		if found == nil {
			break
		}
	}
	return found
}

// unexplained lists the values that are neither the backup's nor from a write since.
func (h backupHistory) unexplained(board Board) concerns {
	var found concerns
	saved := h.backup.For(board.ID)
	for _, s := range h.backup.Family.Settings {
		value, named := saved[s.Key]
		holds, has := board.Values[s.Key]
		if named && has && holds != value && !h.wrote(board.ID, s.Key, s.Text(holds)) {
			c := drift(s.Key, holds, value, "of the backup, and no write in the journal explains it")
			c.Kind = Warning
			found = append(found, c)
		}
	}
	return found
}

// wrote reports whether a write since the backup may have left a value on a board.
func (h backupHistory) wrote(id protocol.ID, key protocol.Key, text string) bool {
	left := func(c journal.Change) bool {
		return c.Key == key && (c.Holds == text || c.Holds == "" && c.New == text)
	}
	return slices.ContainsFunc(h.entries, func(entry journal.Entry) bool {
		record, _ := unnumberedAt(entry, id)
		return slices.ContainsFunc(record.Changes, left) && h.onThisLine(entry)
	})
}

func (h backupHistory) onThisLine(entry journal.Entry) bool {
	return h.samePack || portname.Same(entry.Port, h.job.Conn.Port())
}

func unnumberedAt(entry journal.Entry, id protocol.ID) (journal.Board, bool) {
	for _, record := range entry.Boards {
		if record.ID == id && record.Serial == "" {
			return record, true
		}
	}
	return journal.Board{}, false
}
