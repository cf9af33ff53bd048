package cli

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/protocol"

	"github.com/spf13/cobra"
)

func (p *program) readCommand() *cobra.Command {
	return &cobra.Command{
		Use: "read", Short: "Take one reading of every board", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return p.withPack(cmd.Context(), nil, func(k pack) error { return p.read(cmd.Context(), k) })
		},
	}
}

// read prints the boards that it could read, even if another fails.
func (p *program) read(ctx context.Context, k pack) error {
	result := readingsJSON{Port: k.Port(), Family: k.Family.Name, Devices: []deviceJSON{}}
	if !p.json {
		fmt.Fprintf(p.Out, "%s on %s, %s\n", k.Family.Title, k.Port(), connection.NameBoards(k.Family, k.ids))
	}
	var failures []error
	for _, board := range k.Boards() {
		reading, err := monitor.ReadOnce(ctx, k.Conn, board.ID)
		switch {
		case err != nil:
		case p.json:
			result.Devices = append(result.Devices, newDeviceJSON(k.Family, reading, board.Identity))
		default:
			err = printDevice(p.Out, k.Family, reading, board.Identity)
		}
		if failures = append(failures, err); errors.Is(err, protocol.ErrPortLost) || ctx.Err() != nil {
			break
		}
	}
	if p.json {
		failures = append(failures, p.printJSON(result))
	}
	return errors.Join(append(failures, p.complete(k))...)
}
