package report

import (
	"packwright/app/inspect"
	"packwright/app/journal"
	"time"
)

// visitLength is how long before an inspection a change still belongs to the same visit.
const visitLength = 12 * time.Hour

// Visit picks the journal's entries for a report: those of the hours up to the
// end of the inspection, and none before notBefore. Later ones would not match
// the settings that it read.
func Visit(entries []journal.Entry, evidence inspect.Evidence, notBefore time.Time) []journal.Entry {
	from, to := evidence.Started.Add(-visitLength), evidence.Started.Add(evidence.Watched)
	var picked []journal.Entry
	for _, entry := range entries {
		if !entry.Time.Before(notBefore) && !entry.Time.Before(from) && !entry.Time.After(to) {
			picked = append(picked, entry)
		}
	}
	return picked
}
