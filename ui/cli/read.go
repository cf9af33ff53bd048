package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"packwright/app/connection"
	"packwright/app/monitor"
	"packwright/internal/app/bank"
	"packwright/protocol"
	"strconv"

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

// read prints every board that answers, even if another fails.
func (p *program) read(ctx context.Context, k pack) error {
	line := p.progress("Reading")
	boards, failure := monitor.ReadAll(ctx, k.Conn, line.Tell)
	line.End()
	totals, isBank := bank.Now(boards)
	isBank = isBank && k.all
	var err error
	if p.json {
		result := newReadingsJSON(boards)
		if isBank {
			result.Bank = newBankJSON(totals)
		}
		err = p.printJSON(result)
	} else {
		fmt.Fprintf(p.Out, "%s on %s, %s\n", k.Family.Title, k.Port(), connection.NameBoards(k.Family, k.ids))
		if isBank {
			printBank(p.Out, k.Family, totals)
		}
		err = printDevices(p.Out, boards)
	}
	return errors.Join(failure, err, p.complete(k))
}

func newReadingsJSON(s monitor.Snapshot) readingsJSON {
	result := readingsJSON{Port: s.Port, Family: s.Family.Name, Devices: []deviceJSON{}}
	for _, board := range s.Boards {
		if board.Unreadable() {
			result.Devices = append(result.Devices, newUnreadableJSON(s.Family, board))
		} else if board.HasReading() {
			result.Devices = append(result.Devices, newDeviceJSON(s.Family, board.Reading, board.Identity))
		}
	}
	return result
}

func printDevices(out io.Writer, s monitor.Snapshot) error {
	for _, board := range s.Boards {
		if board.Unreadable() {
			fmt.Fprintf(out, "\n%s: unreadable\n  %v\n", s.Family.Board(board.ID), board.Problem)
		} else if board.HasReading() {
			if err := printDevice(out, s.Family, board.Reading, board.Identity); err != nil {
				return err
			}
		}
	}
	return nil
}

// bankJSON has null totals where the packs' voltages contradict parallel wiring.
type bankJSON struct {
	Voltage *json.Number `json:"voltage_v"`
	Current *json.Number `json:"current_a"`
	Power   *json.Number `json:"power_w"`
	Charge  *json.Number `json:"soc_pct"`
	Partial bool         `json:"partial"`
	LeftOut []int        `json:"left_out_ids"`
}

func newBankJSON(t bank.Totals) *bankJSON {
	result := &bankJSON{Partial: t.Partial(), LeftOut: numbers(t.LeftOut)}
	if t.Valid() {
		thousandths := protocol.Scale{Decimals: 3}
		result.Voltage = new(json.Number(t.Voltage.Volts()))
		result.Current = new(json.Number(thousandths.Number(protocol.Raw(t.Current))))
		result.Power = new(json.Number(strconv.FormatFloat(t.Watts, 'f', 1, 64)))
		result.Charge = new(json.Number(strconv.FormatFloat(t.Charge, 'f', 1, 64)))
	}
	return result
}

func printBank(out io.Writer, family *protocol.Family, t bank.Totals) {
	if t.Valid() {
		fmt.Fprintf(out, "Bank: %s V, %s, %s, %.0f %% charged\n", bank.Volts(t.Voltage), t.Current, t.Power(), t.Charge)
	}
	if caveat := t.Caveat(family); caveat != "" {
		fmt.Fprintln(out, caveat)
	}
}
