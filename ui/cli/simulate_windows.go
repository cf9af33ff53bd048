package cli

import (
	"context"
	"errors"
	"packwright/protocol"
)

func (p *program) simulate(context.Context, *protocol.Family) error {
	return errors.New("simulate needs a pseudo-terminal, which Windows does not have; add --demo to another command instead")
}
