package cli

import (
	"context"
	"fmt"
	"packwright/internal/protocol/gateway"
	"packwright/protocol"
	"packwright/protocol/sim"

	"github.com/spf13/cobra"
)

type simulationJSON struct {
	Family string `json:"family"`
	Port   string `json:"port"`
}

func (p *program) simulateCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use: "simulate", Short: "Serve the demo boards on a pseudo-terminal, or as a gateway", Args: takes(0, 0),
		Example: "  packwright simulate --family pace\n  packwright simulate --listen 127.0.0.1:4001",
		RunE: func(cmd *cobra.Command, _ []string) error {
			q, err := p.plainQuery()
			if err != nil {
				return err
			}
			family := q.Demo().Family
			if address == "" {
				return p.simulateTerminal(cmd.Context(), family)
			}
			return p.simulateGateway(cmd.Context(), family, address)
		},
	}
	cmd.Flags().StringVar(&address, "listen", "", "serve as a transparent gateway at this `HOST:PORT`")
	return cmd
}

func (p *program) simulateGateway(ctx context.Context, family *protocol.Family, address string) error {
	listener, err := gateway.Listen(address)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	p.announceSimulation(family, gateway.Scheme+listener.Addr().String())
	line := sim.NewLine(family.Line, family.NewDemo())
	return gateway.Serve(ctx, listener, func() (protocol.Port, error) { return line.Open(family.Line.Baud) })
}

func (p *program) announceSimulation(family *protocol.Family, port string) {
	if p.json {
		_ = p.printJSON(simulationJSON{family.Name, port}) // the message below names it too
	} else {
		fmt.Fprintln(p.Out, port)
	}
	p.say("Simulated %s boards answer on %s until Ctrl-C.", family.Title, port)
}
