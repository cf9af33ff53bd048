package cli

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func (p *program) setIDCommand() *cobra.Command {
	var from, to uint8
	cmd := &cobra.Command{
		Use: "set-id --port PORT --from ID --to ID", Short: "Give a module its ID", Args: takes(0, 0),
		Long: "Give a module its ID. One from the factory has ID 0, and must be the only module\n" +
			"connected: a command to ID 0 reaches them all.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("from") || !cmd.Flags().Changed("to") {
				return errors.New("give the old and the new ID, as in --from 0 --to 3")
			}
			return p.setID(cmd.Context(), protocol.ID(from), protocol.ID(to))
		},
	}
	cmd.Flags().Uint8Var(&from, "from", 0, "the present `ID`; 0 from the factory")
	cmd.Flags().Uint8Var(&to, "to", 0, "the new `ID`")
	return cmd
}

func (p *program) setID(ctx context.Context, from, to protocol.ID) error {
	all := families.All()
	search, line, err := p.search(all[slices.IndexFunc(all, maintenance.SetsIDs)])
	if err != nil {
		return err
	}
	defer line.End()
	if err := maintenance.CheckRenumbering(search.Family, from, to); err != nil {
		return err
	}
	if search.Port == "" {
		return errors.New("say which port the module is on, with --port: one from the factory answers no scan. " +
			"\"packwright ports\" lists them")
	}
	proposal, err := search.SetID(ctx, from, to)
	if err != nil {
		return err
	}
	defer proposal.Job.Conn.Close()
	return p.carryOut(ctx, proposal)
}

func (p *program) setTextCommand() *cobra.Command {
	return &cobra.Command{
		Use: "set-text KEY=TEXT --id ID", Short: "Change a serial number, where a board allows it",
		Args: takes(1, 1), RunE: p.setText,
	}
}

func (p *program) setText(cmd *cobra.Command, args []string) error {
	name, text, _ := strings.Cut(args[0], "=")
	key := protocol.Key(strings.ToLower(name))
	if ids, err := connection.ParseIDs(p.ids); err != nil || len(ids) != 1 {
		return errors.New("a serial number belongs to one board; name it, as in --id 1")
	}
	vet := func(family *protocol.Family) error { return maintenance.CheckText(family, key, text) }
	return p.makeChange(cmd.Context(), vet, func(job settings.Job, ids []protocol.ID) (*change.Proposal, error) {
		return change.SetText(job, ids[0], key, text)
	})
}
