package cli

import (
	"context"
	"errors"
	"packwright/protocol"
)

func (p *program) simulateTerminal(context.Context, *protocol.Family) error {
	return errors.New("there is no pseudo-terminal on Windows; " +
		"add --listen 127.0.0.1:4001 to serve the boards as a gateway")
}
