package inspect

import (
	"cmp"
	"packwright/app/phrase"
	"packwright/protocol"
	"slices"
)

// Result is an inspection's outcome, and marshals as the command line prints it.
type Result struct {
	Verdict Severity `json:"verdict"`
	// Findings has the gravest first, then goes by ID.
	Findings []Finding `json:"findings"`
	Limits   Limits    `json:"limits"`
	// Scope says how the verdict falls short of a whole inspection of the whole
	// pack, as in "covers only modules 1, 2". It is "" if it does not.
	Scope string `json:"scope,omitempty"`
}

// With returns the result with more findings, and the verdict that they all give.
func (r Result) With(findings ...Finding) Result {
	order := func(f Finding) int {
		if f.ID == nil {
			return -1
		}
		return int(*f.ID)
	}
	r.Findings = append(append([]Finding{}, r.Findings...), findings...)
	slices.SortStableFunc(r.Findings, func(a, b Finding) int {
		return cmp.Or(b.Severity.rank()-a.Severity.rank(), order(a)-order(b))
	})
	r.Verdict = Pass
	if len(r.Findings) > 0 && r.Findings[0].Severity != Info {
		r.Verdict = r.Findings[0].Severity
	}
	return r
}

// Names reports whether one of the checks has named a cell, or with cell 0 the board.
func (r Result) Names(id protocol.ID, cell int, checks ...Check) bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool {
		onBoard := f.ID != nil && *f.ID == id
		return onBoard && slices.Contains(checks, f.Check) && (cell == 0 || slices.Contains(f.Cells, cell))
	})
}

// Count counts the findings of a severity.
func (r Result) Count(severity Severity) int {
	n := 0
	for _, f := range r.Findings {
		if f.Severity == severity {
			n++
		}
	}
	return n
}

// Summary gives the findings in a few words, and then any Scope: "2 faults and 1 warning".
func (r Result) Summary() string {
	summary := "no faults and no warnings"
	if r.Verdict != Pass {
		summary = phrase.Count(r.Count(Fail), "fault") + " and " + phrase.Count(r.Count(Warn), "warning")
	}
	if r.Scope != "" {
		summary += "; " + r.Scope
	}
	return summary
}
