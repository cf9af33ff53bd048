//go:build unix

package cli

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/sim"
)

func (p *program) simulate(ctx context.Context, family *protocol.Family) error {
	terminal, err := sim.NewTerminal(sim.NewLine(family.Line, family.NewDemo()))
	if err != nil {
		return err
	}
	if p.json {
		_ = p.printJSON(map[string]string{"port": terminal.Name(), "family": family.Name}) // the message below names it too
	} else {
		fmt.Fprintln(p.Out, terminal.Name())
	}
	p.say("Simulated %s boards answer on %s until Ctrl-C.", family.Title, terminal.Name())
	return terminal.Serve(ctx)
}
