package inspection

import (
	"errors"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/report"
	"time"
)

var errNoHome = errors.New("there is no folder for Packwright's own files")

// readJournal gives every entry. A journal that cannot be read is a warning.
func (i *Inspection) readJournal() []journal.Entry {
	var entries []journal.Entry
	err := errNoHome
	if i.home != "" {
		entries, err = journal.Read(i.home)
	}
	if err != nil {
		i.Warnings = append(i.Warnings, fmt.Errorf("this visit's changes are left out: %w", err))
	}
	return entries
}

func (j Job) thisVisit(entries []journal.Entry, evidence inspect.Evidence) []journal.Entry {
	var notBefore time.Time
	if j.Demo { // earlier runs changed other simulated boards
		notBefore = j.Since
	}
	return report.Visit(entries, evidence, notBefore)
}
