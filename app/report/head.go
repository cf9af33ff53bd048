package report

import (
	"cmp"
	"fmt"
	"packwright/app/connection"
	"path/filepath"
	"strings"
)

const timeLayout = "2006-01-02 15:04"

type caution struct{ Title, Text string }

func (r Report) cautions() []caution {
	e := r.Evidence
	var cautions []caution
	if e.Recording != "" {
		cautions = append(cautions, caution{
			"From a recording.", "No pack was connected. The findings say which checks a recording cannot serve.",
		})
	}
	if e.Only != nil {
		cautions = append(cautions, caution{
			"Partial.", "The verdict covers only " + connection.NameBoards(e.Family, e.Only) + ", not the whole pack.",
		})
	}
	if e.CutShort {
		cautions = append(cautions, caution{
			"Cut short.", "The inspection was stopped early. The verdict covers what had been seen by then.",
		})
	}
	return cautions
}

type fact struct{ Label, Text string }

func (r Report) facts() []fact {
	e := r.Evidence
	date, source, length := "Date", fact{"Port", e.Port}, "Watched for"
	if e.Recording != "" {
		date, source, length = "Recorded", fact{"Recording", filepath.Base(e.Recording)}, "Length"
	}
	facts := []fact{
		{date, e.Started.Format(timeLayout + " -07:00")},
		{"Technician", cmp.Or(strings.TrimSpace(r.Technician), "not given")},
		{"Boards", r.boardCount()},
		source,
		{"Cell limits", r.Result.Limits.String()},
		{length, fmt.Sprintf("%.1f s", e.Watched.Seconds())},
	}
	facts = append(facts, r.cellFacts()...)
	if !r.LastVisit.IsZero() {
		facts = append(facts, fact{"Last visit", r.LastVisit.In(e.Started.Location()).Format(timeLayout)})
	}
	return facts
}

func (r Report) boardCount() string {
	read := 0
	for _, b := range r.Evidence.Boards {
		if b.Readings > 0 {
			read++
		}
	}
	if all := max(r.Expected, len(r.Evidence.Boards)); all > read {
		return fmt.Sprintf("%s, %d of %d read", r.Evidence.Family.Title, read, all)
	}
	return fmt.Sprintf("%s, %d read", r.Evidence.Family.Title, read)
}
