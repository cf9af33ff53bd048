package inspection

import (
	"context"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/scan"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"slices"
)

// checkBoards refuses an impossible number of boards before the pack is watched.
func (j Job) checkBoards() error {
	if j.Boards == 0 {
		return nil
	}
	return visit.CheckBoards(j.Conn.Family, j.Boards)
}

// enter compares the pack with its last visit, and keeps this one in the logbook.
func (j Job) enter(ctx context.Context, done *Inspection, entries []journal.Entry) {
	s := logbook.Sighting{Family: j.Conn.Family, Line: j.line(ctx, done.Evidence), Name: j.Pack, Boards: j.Boards}
	if j.Boards > 0 && j.Boards < len(s.Line) {
		done.Warnings = append(done.Warnings, fmt.Errorf(
			"%s answer, more than the %d that you gave; the logbook keeps %d",
			s.Family.Count(len(s.Line)), j.Boards, len(s.Line)))
	}
	if j.Home == "" || len(s.Line) == 0 {
		visit.AddComparison(&done.Report, nil, s, entries)
		return
	}
	if j.Demo {
		if err := visit.SeedDemo(context.WithoutCancel(ctx), j.Home, s.Family); err != nil {
			done.Warnings = append(done.Warnings, err)
		}
	}
	entered, warnings := visit.Enter(logbook.Open(j.Home), s, &done.Report, entries)
	done.Entered, done.Warnings = entered, append(done.Warnings, warnings...)
}

// line lists the boards that answer. Where only some were inspected it looks for
// the others too, since one board may be new, or have come from another pack.
func (j Job) line(ctx context.Context, evidence inspect.Evidence) []logbook.Member {
	identified := slices.ContainsFunc(evidence.Boards, func(b inspect.Board) bool {
		return b.Identity.Serial != "" || b.Identity.Relayed
	})
	if evidence.Only == nil || evidence.CutShort || !identified {
		return visit.Line(evidence)
	}
	if j.Progress != nil {
		j.Progress("Recognising the pack", 1)
	}
	_ = scan.Complete(ctx, j.Conn, nil, nil) // those found before an error still help
	return logbook.Line(j.Conn.Boards())
}

// SaveDetails puts a changed Pack, Technician or Notes into the visit that the logbook has.
func (i *Inspection) SaveDetails() error {
	if i.Entered == nil {
		return nil
	}
	details := logbook.Details{Pack: i.Pack, Technician: i.Technician, Notes: i.Notes}
	if !i.Entered.Pack.Named && i.Pack == i.Entered.Pack.Name { // the made-up name, left as it was
		details.Pack = ""
	}
	filed, err := logbook.Open(i.home).Amend(i.Evidence.Family, i.Entered.Pack.Key, i.Entered.File, details)
	if err != nil {
		return fmt.Errorf("the logbook does not have the name and notes: %w", err)
	}
	entered := *i.Entered
	entered.Filed = filed
	i.Entered = &entered
	if filed.NameKept {
		return fmt.Errorf("the logbook keeps the name %s; use Rename in the Logbook page to change it",
			visit.Quote(filed.Pack.Name))
	}
	return nil
}
