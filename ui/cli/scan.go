package cli

import (
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/protocol/port"
	"sync"

	"github.com/spf13/cobra"
)

type foundJSON struct {
	Port    string `json:"port"`
	Family  string `json:"family"`
	IDs     []int  `json:"ids"`
	Garbled []int  `json:"garbled_ids,omitempty"`
}

// numbers keeps encoding/json from printing a slice of bytes as base64.
func numbers(ids []protocol.ID) []int {
	list := make([]int, len(ids))
	for i, id := range ids {
		list[i] = int(id)
	}
	return list
}

func (p *program) scanCommand() *cobra.Command {
	return &cobra.Command{Use: "scan", Short: "Find ports with boards, their family and IDs", Args: takes(0, 0), RunE: p.scan}
}

func (p *program) scan(cmd *cobra.Command, _ []string) error {
	q, err := p.query(nil)
	if err != nil {
		return err
	}
	conns, err := scan.All(cmd.Context(), q)
	if notFound := (*scan.NotFound)(nil); errors.As(err, &notFound) {
		// A port that could not be opened has not said no, unless it simply is not plugged in.
		if portErr := notFound.PortError(); portErr == nil || q.Port == "" && errors.Is(portErr, port.ErrMissing) {
			p.say("%v", err)
			return errors.Join(p.printFound(nil), errNo)
		}
	}
	if err != nil {
		return err
	}
	failures := make([]error, len(conns))
	var wg sync.WaitGroup
	for i, conn := range conns {
		wg.Go(func() {
			defer conn.Close()
			if err := scan.Complete(cmd.Context(), conn, q.IDs, nil); !protocol.IsLineFault(err) {
				failures[i] = err
			}
		})
	}
	wg.Wait()
	if err := errors.Join(failures...); err != nil {
		return err
	}
	return p.printFound(conns)
}

func (p *program) printFound(conns []*connection.Conn) error {
	found := []foundJSON{}
	for _, conn := range conns {
		found = append(found, foundJSON{conn.Port(), conn.Family.Name, numbers(conn.IDs()), numbers(conn.Garbled())})
		if !p.json {
			fmt.Fprintf(p.Out, "%s: %s (%s), %s\n", conn.Port(), conn.Family.Title, conn.Family.Name, connection.NameBoards(conn.Family, conn.IDs()))
		}
		if err := p.complete(pack{Conn: conn, all: true}); err != nil {
			p.say("Warning: %v.", err)
		}
	}
	if p.json {
		return p.printJSON(map[string][]foundJSON{"found": found})
	}
	return nil
}
