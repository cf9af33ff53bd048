// Package visit joins an inspection to the logbook: it compares the pack with
// its earlier visits, turns the result into a visit, and a visit into a report again.
package visit

import (
	"errors"
	"packwright/app/inspect"
	"packwright/app/report"
	"packwright/app/settings"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
	"time"
)

// Of gives a finished inspection as the logbook keeps it.
func Of(r report.Report) logbook.Visit {
	e, limits := r.Evidence, r.Result.Limits
	v := logbook.Visit{
		Header:     logbook.Header{Time: e.Started},
		Technician: r.Technician, Notes: r.Notes, Version: r.Version,
		Port: e.Port, WatchedMS: e.Watched.Milliseconds(),
		Only: e.Only, CutShort: e.CutShort, Gaps: e.Gaps, Garbled: e.Garbled,
		Verdict: string(r.Result.Verdict), Scope: r.Result.Scope, Findings: []logbook.Finding{},
		Chemistry: limits.Chemistry, CellMin: limits.Min, CellMax: limits.Max,
		Previous: r.LastVisit, Changes: r.OwnChanges(),
	}
	for _, f := range r.Result.Findings {
		v.Findings = append(v.Findings, logbook.Finding{
			Check: string(f.Check), Severity: string(f.Severity), ID: f.ID, Cells: f.Cells,
			Place: f.Place, Evidence: f.Evidence, Advice: f.Advice,
		})
	}
	for _, d := range r.Differences {
		v.Differences = append(v.Differences, logbook.Difference(d))
	}
	for _, b := range e.Boards {
		v.Devices = append(v.Devices, storedBoard(e.Family, b))
	}
	return v
}

func storedBoard(family *protocol.Family, b inspect.Board) logbook.Board {
	stored := logbook.Board{
		ID: b.ID, Serial: b.Identity.Serial, Info: b.Identity.Info,
		Relayed: b.Identity.Relayed, ReadOnly: b.Identity.ReadOnly,
		Readings: b.Readings, Cells: b.Last.Cells, Balancing: b.Last.Balancing, State: b.Last.State,
		Values: map[protocol.Key]string{}, Loaded: !b.AtRest(), Settings: SettingsText(family, b.Settings),
		Requests: b.Link.Requests, Timeouts: b.Link.Timeouts, Garbled: b.Link.Garbled,
	}
	for _, value := range family.Values {
		if raw, ok := b.Last.Values[value.Key]; ok {
			stored.Values[value.Key] = value.Scale.Number(raw)
		}
	}
	for _, flag := range family.Flags {
		if b.Last.Flags[flag.Key] {
			stored.Flags = append(stored.Flags, flag.Key)
		}
	}
	if b.Problem != nil {
		stored.Problem = b.Problem.Error()
	}
	return stored
}

// SettingsText gives settings as the logbook keeps them.
func SettingsText(family *protocol.Family, values protocol.Values) map[protocol.Key]string {
	texts := map[protocol.Key]string{}
	for _, s := range family.Settings {
		if raw, ok := values[s.Key]; ok {
			texts[s.Key] = s.Text(raw)
		}
	}
	return texts
}

// Settings reads them back, leaving out what is no setting or no value. It gives nil for none.
func Settings(family *protocol.Family, texts map[protocol.Key]string) protocol.Values {
	values := protocol.Values{}
	for _, s := range family.Settings {
		if raw, err := settings.ParseRecorded(s, texts[s.Key]); err == nil {
			values[s.Key] = raw
		}
	}
	if len(values) == 0 {
		return nil
	}
	return values
}

// Report makes a visit's report again, under the pack's present name.
func Report(pack logbook.Pack, v logbook.Visit, demo bool) (report.Report, error) {
	family, err := Family(pack)
	if err != nil {
		return report.Report{}, err
	}
	r := report.Report{
		Pack: pack.Name, Technician: v.Technician, Notes: v.Notes, Version: v.Version, Demo: demo,
		Result: Result(family, v), Changes: v.Changes, LastVisit: v.Previous, Expected: v.Boards,
		Evidence: inspect.Evidence{
			Family: family, Port: v.Port, Started: v.Time, Watched: time.Duration(v.WatchedMS) * time.Millisecond,
			Only: v.Only, CutShort: v.CutShort, Gaps: v.Gaps, Garbled: v.Garbled,
		},
	}
	for _, d := range v.Differences {
		r.Differences = append(r.Differences, report.Difference(d))
	}
	for _, b := range v.Devices {
		r.Evidence.Boards = append(r.Evidence.Boards, seenBoard(family, b))
	}
	return r, nil
}

// Result gives a visit's verdict and findings.
func Result(family *protocol.Family, v logbook.Visit) inspect.Result {
	result := inspect.Result{
		Verdict: inspect.Severity(v.Verdict), Scope: v.Scope, Findings: []inspect.Finding{},
		Limits: inspect.Limits{Chemistry: v.Chemistry, Min: v.CellMin, Max: v.CellMax},
	}
	for _, f := range v.Findings {
		finding := inspect.Finding{
			Check: inspect.Check(f.Check), Severity: inspect.Severity(f.Severity), ID: f.ID, Cells: f.Cells,
			Evidence: f.Evidence, Advice: f.Advice,
		}
		result.Findings = append(result.Findings, finding.Worded(family))
	}
	return result
}

func seenBoard(family *protocol.Family, b logbook.Board) inspect.Board {
	seen := inspect.Board{
		ID:       b.ID,
		Identity: protocol.Identity{Serial: b.Serial, Info: b.Info, Relayed: b.Relayed, ReadOnly: b.ReadOnly},
		Readings: b.Readings,
		Last: protocol.Reading{
			ID: b.ID, Cells: b.Cells, Balancing: b.Balancing, State: b.State,
			Values: protocol.Values{}, Flags: map[protocol.Key]bool{},
		},
		Settings: Settings(family, b.Settings),
		Link:     inspect.Link{Requests: b.Requests, Timeouts: b.Timeouts, Garbled: b.Garbled},
	}
	for _, value := range family.Values {
		if raw, err := value.Scale.ParseNumber(b.Values[value.Key]); err == nil {
			seen.Last.Values[value.Key] = raw
		}
	}
	for _, flag := range family.Flags {
		seen.Last.Flags[flag.Key] = slices.Contains(b.Flags, flag.Key)
	}
	if b.Problem != "" {
		seen.Problem = errors.New(b.Problem)
	}
	return seen
}
