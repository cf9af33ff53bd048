package cli

import (
	"context"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"time"

	"github.com/spf13/cobra"
)

const writeQuestion = "Write these changes?"

// change connects, and writes what prepare plans.
func (p *program) change(ctx context.Context, vet func(*protocol.Family) error, prepare func(settings.Job, []protocol.ID) (*settings.Plan, error)) error {
	if err := p.needIDs(); err != nil {
		return err
	}
	return p.withPack(ctx, vet, func(k pack) error {
		job, err := p.job(k)
		if err != nil {
			return err
		}
		plan, err := prepare(job, k.ids)
		if err != nil {
			return err
		}
		entry, err := p.write(ctx, job, plan, writeQuestion)
		return p.report(job, entry, err)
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
	return p.change(cmd.Context(), parse, func(job settings.Job, ids []protocol.ID) (*settings.Plan, error) {
		return settings.Prepare(cmd.Context(), job, settings.ForAll(ids, values))
	})
}

func (p *program) applySettings(cmd *cobra.Command, args []string) error {
	file, err := settings.Load(args[0])
	if err != nil {
		return err
	}
	return p.change(cmd.Context(), file.Fits, func(job settings.Job, ids []protocol.ID) (*settings.Plan, error) {
		return settings.PrepareFile(cmd.Context(), job, file, ids)
	})
}

// undoSettings needs no --id: the journal says which boards were written.
func (p *program) undoSettings(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	dir, err := p.recordsHome()
	if err != nil {
		return err
	}
	last, err := settings.LastWrite(dir)
	if err != nil {
		return err
	}
	family, err := families.Named(last.Family)
	if err != nil {
		return err
	}
	q, err := p.query(family)
	if err != nil {
		return err
	}
	if named := q.IDs; named != nil {
		last.Boards = slices.DeleteFunc(last.Boards, func(b journal.Board) bool { return !slices.Contains(named, b.ID) })
		if len(last.Boards) == 0 {
			return fmt.Errorf("the last write did not change ID %s; leave out --id", connection.FormatIDs(named))
		}
	}
	q.IDs = last.IDs()
	conn, err := scan.First(ctx, q)
	if err != nil {
		return fmt.Errorf("the last write was to %s of a %s pack, and this may be a different pack: %w", connection.NameBoards(family, q.IDs), family.Title, err)
	}
	defer conn.Close()
	job := settings.Job{Conn: conn, Home: dir}
	plan, err := settings.PrepareUndo(ctx, job, last)
	if err != nil {
		return err
	}
	p.say("Undoing the write of %s.", last.Time.Local().Format(time.DateTime))
	entry, err := p.write(ctx, job, plan, "Put these values back?")
	return p.report(job, entry, err)
}
