//go:build unix

package cli

import (
	"context"
	"packwright/protocol"
	"packwright/protocol/sim"
)

func (p *program) simulateTerminal(ctx context.Context, family *protocol.Family) error {
	terminal, err := sim.NewTerminal(sim.NewLine(family.Line, family.NewDemo()))
	if err != nil {
		return err
	}
	p.announceSimulation(family, terminal.Name())
	return terminal.Serve(ctx)
}
