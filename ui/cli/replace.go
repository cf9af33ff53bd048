package cli

import (
	"errors"
	"fmt"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"

	"github.com/spf13/cobra"
)

// originJSON says where a replacement's settings came from.
type originJSON struct {
	Source      logbook.Source `json:"source"`
	SourceTime  *string        `json:"source_time"`
	Predecessor *string        `json:"predecessor"`
}

func (p *program) replaceCommand() *cobra.Command {
	var swap change.Swap
	cmd := &cobra.Command{
		Use: "replace --id N", Short: "Give a new board the settings that its predecessor last held", Args: takes(0, 0),
		Long: "Give the board now at ID N the settings that its predecessor last held, from the newest of\n" +
			"the logbook, the backups and the journal. Connect the whole pack: its other boards tell which it is.\n" +
			"A module from the factory first needs its ID, alone on the line: packwright set-id --from 0 --to N",
		RunE: func(cmd *cobra.Command, _ []string) error { return p.replace(cmd, swap) },
	}
	cmd.Flags().StringVar(&swap.Pack, "pack", "", "the pack's `name` in the logbook, where no other board tells it")
	return cmd
}

func (p *program) replace(cmd *cobra.Command, swap change.Swap) error {
	ctx := cmd.Context()
	q, err := p.plainQuery()
	if err != nil {
		return err
	}
	if len(q.IDs) != 1 {
		return errors.New("say which one board is new: replace --id 3")
	}
	swap.ID, swap.Again = q.IDs[0], p.force || p.demo // the demo's boards start afresh
	return p.withPackToChange(ctx, settings.Supported, func(job settings.Job, _ []protocol.ID) error {
		if p.demo {
			if err := visit.SeedDemo(ctx, job.Home, job.Conn.Family); err != nil {
				p.say("Warning: %v.", err)
			}
		}
		replacement, err := change.Replace(ctx, job, swap)
		if errors.Is(err, change.ErrReplacedBefore) {
			return fmt.Errorf("%w; add --force to write them again", err)
		}
		if err != nil {
			return err
		}
		p.origin = &originJSON{replacement.Source, timeOrNull(replacement.Time), orNull(replacement.Serial)}
		err = p.carryOut(ctx, replacement.Proposal)
		p.warn(replacement.Afterwards)
		return err
	})
}
