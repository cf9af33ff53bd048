// Package inspection is an inspection from start to finish, for both front
// ends: it watches the pack, judges it, and keeps what the report needs.
package inspection

import (
	"context"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/inspect"
	"packwright/app/monitor"
	"packwright/app/report"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"slices"
	"time"
)

// Job says what to inspect, and how.
type Job struct {
	Conn *connection.Conn
	// Monitor polls Conn. If it is nil, the job runs one of its own.
	Monitor *monitor.Monitor
	// Only limits the job's own monitor to some boards. With nil it covers the whole pack.
	Only   []protocol.ID
	Limits inspect.Limits
	// Watch is the least time to watch, or 0 for [inspect.DefaultWatch].
	Watch time.Duration
	// LoadTest makes it a guided load test, and Watch the longest wait for the load.
	LoadTest bool
	// Progress may be nil.
	Progress inspect.Progress

	// Home holds the journal. For the demo it is the demo's folder.
	Home home.Dir
	// Demo is set for simulated boards, which came into being at Since.
	Demo  bool
	Since time.Time

	// Version is the program's. It and the rest go into the report.
	Version                 string
	Pack, Technician, Notes string
	// Boards is how many the pack has, or 0 to go by the logbook.
	Boards int
}

// Inspection is a finished job. Pack, Technician and Notes may be changed before the report is saved.
type Inspection struct {
	report.Report
	// Warnings holds what went wrong beside the inspection itself, whose result stands.
	Warnings []error
	// Entered is nil unless the logbook has this visit.
	Entered *visit.Entered

	home home.Dir
}

// Run inspects the pack. It sends only read requests. If ctx ends once a board
// has been read, it judges what it has seen and says that it was cut short.
func (j Job) Run(ctx context.Context) (*Inspection, error) {
	if err := j.checkBoards(); err != nil {
		return nil, err
	}
	evidence, err := j.gather(ctx)
	wasRead := func(b inspect.Board) bool { return b.Readings > 0 }
	if err != nil && !slices.ContainsFunc(evidence.Boards, wasRead) {
		return nil, err
	}
	done := j.judge(evidence)
	entries := done.readJournal()
	done.Changes = j.thisVisit(entries, evidence)
	done.Add(failedWrites(done.Changes, evidence)...)
	if note := j.Conn.LoneBoardNote(); note != "" && evidence.Only == nil {
		done.Add(inspect.Finding{Check: inspect.Skipped, Severity: inspect.Info, Evidence: note})
	}
	j.enter(ctx, done, entries)
	return done, nil
}

func (j Job) gather(ctx context.Context) (inspect.Evidence, error) {
	m := j.Monitor
	if m == nil {
		m = monitor.Start(j.Conn, j.Only)
		defer m.Stop()
	}
	gather := inspect.Gather
	if j.LoadTest {
		gather = inspect.GatherLoadTest
	}
	otherPack := m.OtherPack()
	evidence, err := gather(ctx, j.Conn, m, j.Watch, j.Progress)
	select {
	case <-otherPack: // the evidence is of two packs, and true of neither
		return inspect.Evidence{}, errOtherPack
	default:
		return evidence, err
	}
}

func (j Job) judge(evidence inspect.Evidence) *Inspection {
	return &Inspection{home: j.Home, Report: report.Report{
		Pack: j.Pack, Technician: j.Technician, Notes: j.Notes, Version: j.Version, Demo: j.Demo,
		Evidence: evidence, Result: inspect.Judge(evidence, j.Limits),
	}}
}

// Add words findings and adds them to the result, whose verdict follows.
func (i *Inspection) Add(findings ...inspect.Finding) {
	for _, finding := range findings {
		i.Result = i.Result.With(finding.Worded(i.Evidence.Family))
	}
}
