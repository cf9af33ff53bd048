package settings

import (
	"fmt"
	"packwright/app/journal"
	"packwright/protocol"
	"path/filepath"
	"slices"
)

const mayBeAnother = "with no serial number, it may be another board"

// recorded is what one entry of the journal did to one board.
type recorded struct {
	journal.Board
	backup, when string
}

// undoStep is one board's part of an undo.
type undoStep struct {
	write recorded
	// tries lists the undos of this write that did not end well, newest first.
	tries []recorded
}

// fits reports whether a board holds all that was left on it. It opens the backup only if need be.
func (u undoStep) fits(job Job, held protocol.Values) bool {
	if _, doubts, err := u.judgeChanges(job.Conn.Family, held); err != nil || len(doubts) > 0 {
		return false
	}
	_, doubts, err := u.judge(job, held)
	return err == nil && len(doubts) == 0
}

// judge gives the values to put back, and says where the board is not as it was left.
func (u undoStep) judge(job Job, held protocol.Values) (protocol.Values, concerns, error) {
	wanted, doubts, err := u.judgeChanges(job.Conn.Family, held)
	retry := len(u.tries) > 0
	if err != nil || u.write.Serial != "" && !retry {
		return wanted, doubts, err
	}
	// The rest must match the backup: it is all that tells a board with no serial
	// number from another, and a failed undo may have moved any of it.
	source, origin := u.write, "of the backup; "+mayBeAnother
	if retry {
		source, origin = u.tries[len(u.tries)-1], "that it held before the undo that failed"
	}
	rest, err := source.backedUp(job)
	if err != nil {
		doubts.note(Doubt, "it cannot be compared with its backup: "+err.Error())
	}
	for _, s := range job.Conn.Family.Settings {
		value, saved := rest[s.Key]
		holds, has := held[s.Key]
		if _, judged := wanted[s.Key]; judged || !saved || !has || holds == value {
			continue
		}
		doubts = append(doubts, drift(s.Key, holds, value, origin))
		if retry {
			wanted[s.Key] = value
		}
	}
	return wanted, doubts, nil
}

// judgeChanges is [undoStep.judge] for the settings that the journal names.
func (u undoStep) judgeChanges(family *protocol.Family, held protocol.Values) (protocol.Values, concerns, error) {
	wanted, left := protocol.Values{}, map[protocol.Key][]protocol.Raw{}
	for _, record := range append(slices.Clone(u.tries), u.write) { // the oldest value wins
		for _, change := range record.Changes {
			old, possible, err := parseChange(family, change)
			if err != nil {
				return nil, nil, fmt.Errorf("the journal's entry of %s is damaged: %s: %w; "+
					"restore the backup %s instead",
					record.when, change.Key, err, record.backup)
			}
			wanted[change.Key], left[change.Key] = old, append(left[change.Key], possible...)
		}
	}
	var doubts concerns
	for _, s := range family.Settings {
		_, written := wanted[s.Key]
		holds, has := held[s.Key]
		if written && has && !slices.Contains(left[s.Key], holds) {
			doubts = append(doubts, drift(s.Key, holds, left[s.Key][0], "that the write of "+u.write.when+" left"))
		}
	}
	return wanted, doubts, nil
}

// parseChange gives the value that a change replaced, and those that it may have left.
func parseChange(family *protocol.Family, change journal.Change) (old protocol.Raw, left []protocol.Raw, err error) {
	s, err := findSetting(family, string(change.Key))
	if err != nil {
		return 0, nil, err
	}
	texts := []string{change.Old, change.Holds}
	if change.Holds == "" {
		texts = []string{change.Old, change.New, change.Old}
	}
	values := make([]protocol.Raw, len(texts))
	for i, text := range texts {
		values[i], err = ParseRecorded(s, text)
		if err != nil {
			return 0, nil, err
		}
	}
	return values[0], values[1:], nil
}

func (r recorded) backedUp(job Job) (protocol.Values, error) {
	file, err := Load(filepath.Join(job.Home.Backups(), r.backup))
	return file.For(r.ID), err
}

func drift(key protocol.Key, holds, expected protocol.Raw, origin string) Concern {
	return Concern{Kind: Doubt, Key: key, Value: expected, topic: aboutDrift, other: holds, detail: origin}
}
