// Package report makes the inspection report: one HTML file that needs nothing else.
package report

import (
	"bytes"
	"cmp"
	"fmt"
	"html/template"
	"packwright/app/inspect"
	"packwright/app/journal"
	"strings"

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
}

// page is a report as the template shows it.
type page struct {
	Report
	Style                     template.CSS
	Facts                     []fact
	Map                       *heatMap
	Readings                  []*table
	Boards, Settings, Changed *table
}

// HTML gives the content of the report's file.
func (r Report) HTML() ([]byte, error) {
	t, err := template.New("report").Funcs(template.FuncMap{"sign": sign, "word": word}).Parse(assets.Template())
	if err != nil {
		return nil, fmt.Errorf("read the report's template: %w", err)
	}
	var out bytes.Buffer
	err = t.Execute(&out, page{
		Report: r, Style: template.CSS(assets.Style()), Facts: r.facts(), Map: r.heatMap(),
		Readings: r.readings(), Boards: r.boards(), Settings: r.settings(), Changed: r.changed(),
	})
	if err != nil {
		return nil, fmt.Errorf("make the report: %w", err)
	}
	return out.Bytes(), nil
}

// sign and word tell severities apart without colour.
func sign(s inspect.Severity) string {
	return map[inspect.Severity]string{inspect.Pass: "✓", inspect.Info: "○", inspect.Warn: "△", inspect.Fail: "✕"}[s]
}

func word(s inspect.Severity) string {
	return map[inspect.Severity]string{inspect.Info: "Note", inspect.Warn: "Warning", inspect.Fail: "Fault"}[s]
}

type fact struct{ Label, Text string }

func (r Report) facts() []fact {
	e := r.Evidence
	read := 0
	for _, b := range e.Boards {
		if b.Readings > 0 {
			read++
		}
	}
	facts := []fact{
		{"Date", e.Started.Format("2006-01-02 15:04 -07:00")},
		{"Technician", cmp.Or(strings.TrimSpace(r.Technician), "not given")},
		{"Boards", fmt.Sprintf("%s, %d read", e.Family.Title, read)},
		{"Port", e.Port},
		{"Cell limits", r.Result.Limits.String()},
		{"Watched for", fmt.Sprintf("%.1f s", e.Watched.Seconds())},
	}
	return append(facts, r.cellFacts()...)
}
