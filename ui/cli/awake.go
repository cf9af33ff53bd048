package cli

import (
	"slices"

	"github.com/spf13/cobra"
)

// keepAwakeDuring has the subcommands of parent hold the computer awake while they run.
func (p *program) keepAwakeDuring(parent *cobra.Command) {
	for _, cmd := range parent.Commands() {
		p.keepAwakeDuring(cmd)
		run := cmd.RunE
		if run == nil {
			continue
		}
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			if p.KeepAwake != nil && !maySleep(cmd) {
				defer p.KeepAwake()()
			}
			return run(cmd, args)
		}
	}
}

// maySleep names the commands that lose nothing by it, so that a new command stays awake.
func maySleep(cmd *cobra.Command) bool {
	if cmd.Name() == "watch" {
		return !cmd.Flags().Changed("csv")
	}
	return slices.Contains([]string{"ports", "scan", "read", "packs", "simulate", "check", "schema"}, cmd.Name())
}
