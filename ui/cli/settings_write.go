package cli

import (
	"context"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/protocol/families"

	"github.com/spf13/cobra"
)

type planner func(settings.Job, []protocol.ID) (*settings.Plan, error)

// writeSettings connects, and writes what prepare plans.
func (p *program) writeSettings(ctx context.Context, vet func(*protocol.Family) error, prepare planner) error {
	if err := p.needIDs(); err != nil {
		return err
	}
	return p.makeChange(ctx, vet, func(job settings.Job, ids []protocol.ID) (*change.Proposal, error) {
		plan, err := prepare(job, ids)
		if err != nil {
			return nil, err
		}
		return change.Write(job, plan), nil
	})
}

func (p *program) setSettings(cmd *cobra.Command, args []string) error {
	var values protocol.Values
	parse := func(family *protocol.Family) (err error) {
		values, err = settings.ParseAssignments(family, args)
		return err
	}
	if err := p.refuseEarly(settings.LikeliestFamily(args), parse); err != nil {
		return err
	}
	return p.writeSettings(cmd.Context(), parse, func(job settings.Job, ids []protocol.ID) (*settings.Plan, error) {
		return settings.Prepare(cmd.Context(), job, settings.ForAll(ids, values))
	})
}

func (p *program) applySettings(cmd *cobra.Command, args []string) error {
	file, err := loadSettings(args[0])
	if err != nil {
		return err
	}
	return p.writeSettings(cmd.Context(), file.Fits, func(job settings.Job, ids []protocol.ID) (*settings.Plan, error) {
		return settings.PrepareFile(cmd.Context(), job, file, ids)
	})
}

// undoSettings needs no --id: the journal says which boards were written.
func (p *program) undoSettings(cmd *cobra.Command, _ []string) error {
	family, err := p.demoWrittenLast()
	if err != nil {
		return err
	}
	search, line, err := p.search(family)
	if err != nil {
		return err
	}
	proposal, err := search.Undo(cmd.Context())
	line.End()
	if err != nil {
		return err
	}
	defer proposal.Job.Conn.Close()
	if p.demo {
		p.force = true // its boards start afresh, so they never hold what was written
	}
	return p.carryOut(cmd.Context(), proposal)
}

// demoWrittenLast gives the family to simulate for an undo. It is nil without --demo.
func (p *program) demoWrittenLast() (family *protocol.Family, err error) {
	dir, err := p.recordsHome()
	if err != nil || !p.demo {
		return nil, err
	}
	last, err := settings.LastWrite(dir)
	if err != nil {
		return nil, err
	}
	return families.Named(last.Family)
}
