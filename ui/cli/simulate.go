package cli

import "github.com/spf13/cobra"

func (p *program) simulateCommand() *cobra.Command {
	return &cobra.Command{
		Use: "simulate", Short: "Serve the demo boards on a pseudo-terminal (not on Windows)", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			q, err := p.plainQuery()
			if err != nil {
				return err
			}
			return p.simulate(cmd.Context(), q.Demo().Family)
		},
	}
}
