package cli

import (
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/protocol"
	"strings"
	"sync"

	"github.com/spf13/cobra"
)

type foundJSON struct {
	Port       string `json:"port"`
	Family     string `json:"family"`
	IDs        []int  `json:"ids"`
	Garbled    []int  `json:"garbled_ids,omitempty"`
	Unreadable []int  `json:"unreadable_ids,omitempty"`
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
	return &cobra.Command{
		Use: "scan", Short: "Find ports with boards, their family and IDs", Args: takes(0, 0), RunE: p.scan,
	}
}

func (p *program) scan(cmd *cobra.Command, _ []string) error {
	q, err := p.query(nil)
	if err != nil {
		return err
	}
	printer := &scanPrinter{program: p, line: p.progress(searching), allIDs: q.IDs == nil}
	defer printer.line.End()
	q.Progress = printer.step
	conns, err := scan.Survey(cmd.Context(), q, printer.sweeping, printer.print)
	printer.line.End()
	if notFound := (*scan.NotFound)(nil); errors.As(err, &notFound) && notFound.Conclusive() {
		p.say("%v", err)
		return errors.Join(p.printFoundJSON(nil), errNo)
	}
	if err != nil {
		return err
	}
	return p.printFoundJSON(conns)
}

// scanPrinter shows each port's boards as they are found. Every port has a goroutine of its own.
type scanPrinter struct {
	*program
	line   *progressLine
	allIDs bool

	mu     sync.Mutex
	sweeps int // those under way, which say more than the ports that are still silent
}

func (s *scanPrinter) step(step scan.Step) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.sweeps == 0 {
		s.line.Say(step.String())
		s.line.Tell(step.Done, step.Total)
	}
}

func (s *scanPrinter) sweeping(conn *connection.Conn) scan.Progress {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sweeps++
	return func(done, total int) {
		s.line.Say(fmt.Sprintf("%s; looking for more", scan.PackOf(conn)))
		s.line.Tell(done, total)
	}
}

func (s *scanPrinter) print(conn *connection.Conn, silent error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sweeps--
	if !s.json {
		family := conn.Family
		boards := connection.NameBoards(family, conn.IDs())
		lines := []string{fmt.Sprintf("%s: %s (%s), %s", conn.Port(), family.Title, family.Name, boards)}
		for _, board := range conn.Boards() {
			if board.Unreadable != nil {
				lines = append(lines, fmt.Sprintf("  %s is unreadable: %v", family.Board(board.ID), board.Unreadable))
			}
		}
		s.stderr.aside(func() { fmt.Fprintln(s.Out, strings.Join(lines, "\n")) })
	}
	if silent != nil {
		s.say("Warning: %v.", silent)
	}
	if err := s.complete(pack{Conn: conn, all: s.allIDs}); err != nil {
		s.say("Warning: %v.", err)
	}
}

// aside wipes the progress line, and keeps it away while write prints to standard output.
func (s *errorStream) aside(write func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.redraw("")
	write()
}

func (p *program) printFoundJSON(conns []*connection.Conn) error {
	if !p.json {
		return nil
	}
	found := []foundJSON{}
	for _, conn := range conns {
		row := foundJSON{
			Port: conn.Port(), Family: conn.Family.Name, IDs: numbers(conn.IDs()), Garbled: numbers(conn.Garbled()),
		}
		for _, board := range conn.Boards() {
			if board.Unreadable != nil {
				row.Unreadable = append(row.Unreadable, int(board.ID))
			}
		}
		found = append(found, row)
	}
	return p.printJSON(map[string][]foundJSON{"found": found})
}
