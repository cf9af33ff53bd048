package report

import (
	"packwright/app/inspect"
	"packwright/app/journal"
	"slices"
	"time"
)

// visitLength is how long before an inspection a change still belongs to the same visit.
const visitLength = 12 * time.Hour

// Visit picks the journal's entries for a report: those of the hours up to the
// end of the inspection, and none before notBefore. Later ones would not match
// the settings that it read.
func Visit(entries []journal.Entry, evidence inspect.Evidence, notBefore time.Time) []journal.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e journal.Entry) bool {
		return e.Time.Before(notBefore) || e.Time.Before(evidence.Started.Add(-visitLength)) || e.Time.After(evidence.Started.Add(evidence.Watched))
	})
}
