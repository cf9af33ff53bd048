package predecessor

import (
	"maps"
	"math"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"path/filepath"
	"slices"
	"time"
)

// record is a visit, a swap, a backup or an entry of the journal, in one shape.
type record struct {
	time time.Time
	// line lists the boards that it names, and held gives the settings of some of them.
	line []logbook.Member
	held map[protocol.ID]holding
	// backup is the path of its backup, or "".
	backup string
	// swap is the result of a replacement in the place that is asked about, or "".
	swap protocol.Outcome
	tie  tie
	own  bool
}

// holding is what a record says of one board's settings.
type holding struct {
	source logbook.Source
	values protocol.Values
	// before has the old values of the settings that a write changed.
	before protocol.Values
	// whole is set if values has every setting, and unconfirmed if a write to them was not read back.
	whole, unconfirmed bool
}

func (r record) at(id protocol.ID) (logbook.Member, bool) { return logbook.MemberAt(r.line, id) }

func (s *search) fromLogbook() []record {
	if s.found.Pack == nil {
		return nil
	}
	history := s.found.Pack.History()
	for _, problem := range history.Pack.Problems {
		s.found.Problems = append(s.found.Problems, problem)
	}
	held := func(texts map[protocol.Key]string) holding {
		return holding{source: logbook.FromLogbook, values: visit.Settings(s.Family, texts), whole: true}
	}
	var records []record
	for _, v := range history.Visits {
		r := record{time: v.Time, line: v.Line, held: map[protocol.ID]holding{}, tie: firm}
		for _, b := range v.Devices {
			r.held[b.ID] = held(b.Settings)
		}
		records = append(records, r)
	}
	for _, swap := range history.Swaps {
		r := record{
			time: swap.Time, line: swap.Line, held: map[protocol.ID]holding{swap.ID: held(swap.Settings)}, tie: firm,
		}
		if swap.ID == s.ID {
			r.swap = swap.Result
		}
		records = append(records, r)
	}
	return records
}

// fromFiles joins each entry of the journal with its backup. Backups without one stand by themselves.
func (s *search) fromFiles(entries []journal.Entry) []record {
	backups, err := settings.Backups(s.Home, s.Family, math.MaxInt)
	if err != nil {
		s.found.Problems = append(s.found.Problems, err)
	}
	unused := map[string]settings.Backup{}
	for _, backup := range backups {
		unused[filepath.Base(backup.Path)] = backup
	}
	var records []record
	for _, entry := range entries {
		if entry.Family != s.Family.Name {
			continue
		}
		r := ofBackup(unused[entry.Backup])
		delete(unused, entry.Backup)
		s.addEntry(&r, entry)
		records = append(records, r)
	}
	for _, name := range slices.Sorted(maps.Keys(unused)) {
		records = append(records, ofBackup(unused[name]))
	}
	for i, r := range records {
		records[i].tie = s.tie(r.line)
	}
	return records
}

func ofBackup(backup settings.Backup) record {
	r := record{time: backup.SavedAt, held: map[protocol.ID]holding{}, backup: backup.Path}
	for _, id := range backup.IDs() {
		r.line = append(r.line, logbook.Member{ID: id, Serial: backup.Serials[id]})
		r.held[id] = holding{source: logbook.FromBackup, values: backup.For(id), whole: true}
	}
	return r
}

func (s *search) addEntry(r *record, entry journal.Entry) {
	r.time = entry.Time
	name := func(id protocol.ID, serial string) {
		if _, named := r.at(id); !named {
			r.line = append(r.line, logbook.Member{ID: id, Serial: serial})
		}
	}
	for _, other := range entry.Others {
		name(other.ID, other.Serial)
	}
	for _, board := range entry.Boards {
		name(board.ID, board.Serial)
		r.held[board.ID] = s.after(r.held[board.ID], board.Changes)
	}
}

// after gives a holding with what was read back after some changes.
func (s *search) after(h holding, changes []journal.Change) holding {
	h.before = protocol.Values{}
	for _, change := range changes {
		setting, isSetting := s.Family.Setting(change.Key)
		if !isSetting {
			continue
		}
		text := change.Holds
		if text == "" {
			text, h.unconfirmed = change.Old, true
		}
		value, err := settings.ParseRecorded(setting, text)
		if err != nil {
			continue
		}
		if h.values == nil {
			h.values = protocol.Values{}
		}
		h.source, h.values[setting.Key] = logbook.FromJournal, value
		if old, err := settings.ParseRecorded(setting, change.Old); err == nil {
			h.before[setting.Key] = old
		}
	}
	return h
}
