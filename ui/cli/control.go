package cli

import (
	"fmt"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func (p *program) controlCommand() *cobra.Command {
	var help strings.Builder
	help.WriteString("Send a command that is not a setting.\n")
	for _, family := range families.All() {
		if len(family.Controls) > 0 {
			fmt.Fprintf(&help, "\n%s:\n", family.Title)
		}
		for _, c := range family.Controls {
			word := string(c.Key)
			if c.Switch {
				word += " on|off"
			}
			fmt.Fprintf(&help, "  %-18s %s\n", word, c.Help)
		}
	}
	return &cobra.Command{
		Use: "control COMMAND [on|off]", Short: "Switch balancing or an output, synchronize, restart or reset",
		Long: help.String(), Args: takes(1, 2), RunE: p.control,
	}
}

func (p *program) control(cmd *cobra.Command, args []string) error {
	var command maintenance.Command
	parse := func(family *protocol.Family) (err error) {
		command, err = maintenance.ParseCommand(family, args)
		if err != nil || command.Control.Broadcast {
			return err // a broadcast cannot be aimed, so it needs no --id
		}
		return p.needIDs()
	}
	all := families.All()
	knows := slices.IndexFunc(all, func(f *protocol.Family) bool {
		_, ok := f.Control(protocol.Key(protocol.Fold(args[0])))
		return ok
	})
	if err := p.refuseEarly(all[max(knows, 0)], parse); err != nil {
		return err
	}
	return p.makeChange(cmd.Context(), parse, func(job settings.Job, ids []protocol.ID) (*change.Proposal, error) {
		command.IDs = ids
		return change.Control(cmd.Context(), job, command)
	})
}
