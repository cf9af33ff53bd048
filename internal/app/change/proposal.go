// Package change takes every change to a board from its question to its
// result. A front end makes a [Proposal], shows it, and runs it if the user agrees.
package change

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/app/monitor"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
)

// Proposal is a change that has been checked but not made.
type Proposal struct {
	Job settings.Job
	// Title is the question without its mark, and Verb the answer that agrees.
	Title, Verb string
	// Where names the pack and its port. Every question shows it.
	Where string
	// Notes explain the change, and Warnings say what harm it can do. Plan has its own concerns.
	Notes, Warnings []string
	// Plan is nil for a change that is not one of settings.
	Plan *settings.Plan
	// Pauses, if set, stops polling while the change runs. A change of ID must hear whatever else is on the line.
	Pauses *monitor.Monitor

	// send makes a change that has no plan.
	send func(context.Context, settings.Job) (journal.Entry, error)
	// then, if set, does what must follow the change.
	then func(context.Context, settings.Job, *Result) error
}

// Result is how a change ended. With no boards in Entry, nothing was sent.
type Result struct {
	Entry journal.Entry
	// FollowUp is the control that had to come afterwards, if there was one.
	FollowUp      journal.Entry
	FollowUpTitle string
}

func propose(job settings.Job, title, verb string, ids ...protocol.ID) *Proposal {
	return &Proposal{Job: job, Title: title, Verb: verb, Where: Where(job, ids...)}
}

// Write proposes a plan. It reads the disk for the pack's name.
func Write(job settings.Job, plan *settings.Plan) *Proposal {
	p := propose(job, "Write these changes", "Write", plan.IDs()...)
	p.Plan = plan
	return p
}

// Restore proposes to put a backup back on the boards that it came from.
func Restore(ctx context.Context, job settings.Job, backup settings.Backup) (*Proposal, error) {
	job.Network = true
	plan, err := settings.PrepareFile(ctx, job, backup.File, job.Boards())
	if err != nil {
		return nil, err
	}
	p := Write(job, plan)
	p.Title, p.Verb = "Restore the backup of "+backup.When(), "Restore"
	return p, nil
}

// Where names a job's pack and port: `the Tiny AFE pack "Rear box" on COM3 (module 1 has serial number 0A1B)`.
// The serial number is that of a board in ids, the ones to be changed, if any of them has one.
func Where(job settings.Job, ids ...protocol.ID) string {
	return describe(job.Home, scan.PackOf(job.Conn), ids...)
}

func describe(dir home.Dir, pack scan.Pack, ids ...protocol.ID) string {
	name := logbook.Open(dir).NameOf(pack.Family, pack.Boards)
	text := logbook.Called(pack.Family, name) + " on " + pack.Port
	untouched := func(b connection.Board) bool { return !slices.Contains(ids, b.ID) }
	changed := slices.DeleteFunc(slices.Clone(pack.Boards), untouched)
	for _, board := range slices.Concat(changed, pack.Boards) {
		if board.Identity.Serial != "" {
			return fmt.Sprintf("%s (%s has %s)", text, pack.Family.Board(board.ID), board.Identity)
		}
	}
	return text
}

// Sends reports whether running the proposal would send anything. If not, there is nothing to ask.
func (p *Proposal) Sends() bool { return p.Plan == nil || p.Plan.Touches() }

// Harmful reports whether there is anything to warn of.
func (p *Proposal) Harmful() bool {
	return len(p.Warnings) > 0 || p.Plan != nil && len(p.Plan.Concerns()) > 0
}

// KeepingDifferences is the same proposal without the settings that its plan would flatten.
func (p *Proposal) KeepingDifferences(ctx context.Context) (*Proposal, error) {
	plan, err := p.Plan.KeepingDifferences(ctx)
	if err != nil {
		return nil, err
	}
	kept := *p
	kept.Plan = plan
	return &kept, nil
}

// Run makes the change, and whatever must follow it. force overrides the plan's objection.
func (p *Proposal) Run(ctx context.Context, force bool, progress settings.Progress) (result Result, err error) {
	job := p.Job
	job.Progress = progress
	defer pause(p.Pauses)()
	if p.Plan != nil {
		result.Entry, err = p.Plan.Apply(ctx, force, progress)
	} else {
		result.Entry, err = p.send(ctx, job)
	}
	if len(result.Entry.Boards) == 0 || p.then == nil {
		return result, err
	}
	thenErr := p.then(ctx, job, &result)
	return result, errors.Join(err, thenErr)
}

// OK reports whether the change and its follow-up are known to have been made on every board.
func (r Result) OK() bool { return r.Entry.OK() && (len(r.FollowUp.Boards) == 0 || r.FollowUp.OK()) }

// Writable is the result without the read-only boards. If that is OK, another try could do no more.
func (r Result) Writable() Result {
	r.Entry, r.FollowUp = r.Entry.Writable(), r.FollowUp.Writable()
	return r
}

// Summary says how the boards ended, in the change and in its follow-up.
func (r Result) Summary(family *protocol.Family) string {
	if len(r.FollowUp.Boards) == 0 {
		return r.Entry.Summary(family)
	}
	return r.Entry.Summary(family) + ". " + r.FollowUpSummary(family)
}

// FollowUpSummary says what was sent afterwards and how it ended, or returns "".
func (r Result) FollowUpSummary(family *protocol.Family) string {
	if len(r.FollowUp.Boards) == 0 {
		return ""
	}
	return fmt.Sprintf("Packwright then sent %s: %s", r.FollowUpTitle, r.FollowUp.Summary(family))
}
