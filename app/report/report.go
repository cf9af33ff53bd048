// Package report makes the inspection report: one HTML file that needs nothing else.
package report

import (
	"bytes"
	"fmt"
	"html/template"
	"packwright/app/inspect"
	"packwright/app/journal"
	"time"

	assets "packwright/assets/report"
)

// Report is what goes into one.
type Report struct {
	Pack, Technician, Notes string
	// Version is the program's.
	Version string
	// Demo is set when the boards were simulated.
	Demo     bool
	Evidence inspect.Evidence
	Result   inspect.Result
	// Changes holds this visit's journal entries. Those of other boards are left out.
	Changes []journal.Entry
	// LastVisit is the time of the pack's visit before this one, or zero, and
	// Differences is what has changed since then.
	LastVisit   time.Time
	Differences []Difference
	// Expected is how many boards the pack should have, or 0 if that is not known.
	Expected int
}

// Difference is one thing that is not as it was at the last visit.
type Difference struct{ Place, What, Before, Now string }

// page is a report as the template shows it.
type page struct {
	Report
	Style template.CSS
	// Cautions say, in the head, how this falls short of a whole inspection of a connected pack.
	Cautions                         []caution
	Facts                            []fact
	Map                              *heatMap
	Readings                         []*table
	Since, Boards, Settings, Changed *table
}

// HTML gives the content of the report's file.
func (r Report) HTML() ([]byte, error) {
	t, err := template.New("report").Funcs(template.FuncMap{"sign": sign, "word": word}).Parse(assets.Template())
	if err != nil {
		return nil, fmt.Errorf("read the report's template: %w", err)
	}
	var out bytes.Buffer
	err = t.Execute(&out, page{
		Report: r, Style: template.CSS(assets.Style()), Cautions: r.cautions(), Facts: r.facts(), Map: r.heatMap(),
		Since: r.since(), Readings: r.readings(), Boards: r.boards(), Settings: r.settings(), Changed: r.changed(),
	})
	if err != nil {
		return nil, fmt.Errorf("make the report: %w", err)
	}
	return out.Bytes(), nil
}

// sign and word tell severities apart without colour.
func sign(s inspect.Severity) string {
	switch s {
	case inspect.Pass:
		return "✓"
	case inspect.Warn:
		return "△"
	case inspect.Fail:
		return "✕"
	default:
		return "○"
	}
}

func word(s inspect.Severity) string {
	switch s {
	case inspect.Warn:
		return "Warning"
	case inspect.Fail:
		return "Fault"
	default:
		return "Note"
	}
}
