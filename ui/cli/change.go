package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/protocol"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"golang.org/x/term"
)

type resultJSON struct {
	Port    string        `json:"port"`
	Family  string        `json:"family"`
	Backup  *string       `json:"backup"`
	Devices []outcomeJSON `json:"devices"`
}

type outcomeJSON struct {
	ID      protocol.ID      `json:"id"`
	Serial  *string          `json:"serial_number"`
	Result  protocol.Outcome `json:"result"`
	Changes []changeJSON     `json:"changes"`
	Error   *string          `json:"error"`
}

type changeJSON struct {
	Key   protocol.Key    `json:"key"`
	Old   json.RawMessage `json:"old"`
	New   json.RawMessage `json:"new"`
	Holds json.RawMessage `json:"holds"`
}

// confirm asks before a change. Without --yes and without a terminal, the answer is no.
func (p *program) confirm(ctx context.Context, question string) error {
	if p.yes {
		return nil
	}
	if file, ok := p.In.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return fmt.Errorf("nothing was changed, since there is no terminal to ask %q; add --yes to go ahead", question)
	}
	fmt.Fprintf(p.Err, "%s [y/N] ", question)
	answered := make(chan string, 1)
	go func() {
		answer, _ := bufio.NewReader(p.In).ReadString('\n') // the end of input is a no
		answered <- strings.ToLower(strings.TrimSpace(answer))
	}()
	select {
	case answer := <-answered:
		if answer == "y" || answer == "yes" {
			return nil
		}
	case <-ctx.Done():
	}
	return errors.New("nothing was changed")
}

// write shows a plan, asks, and carries it out.
func (p *program) write(ctx context.Context, job settings.Job, plan *settings.Plan, question string) (journal.Entry, error) {
	family := job.Conn.Family
	p.warn(plan.Flattened)
	changes := plan.Changes()
	if err := printChanges(p.Err, family, changes, "old", "new"); err != nil {
		return journal.Entry{}, err
	}
	p.warn(plan.Warnings)
	if len(plan.Contradictions) > 0 && !p.force {
		_, err := plan.Apply(ctx, false, nil)
		return journal.Entry{}, fmt.Errorf("%w\nNothing was changed. Mend the values, or add --force to write them anyway", err)
	}
	p.warn(plan.Contradictions)
	if !plan.Touches() {
		p.say("Nothing differs, so there is nothing to write.")
	} else if err := p.confirm(ctx, question); err != nil {
		return journal.Entry{}, err
	}
	return plan.Apply(ctx, p.force, nil)
}

func (p *program) warn(warnings []string) {
	for _, text := range warnings {
		p.say("Warning: %s.", strings.TrimSuffix(text, "."))
	}
}

func printChanges(out io.Writer, family *protocol.Family, changes []settings.Change, old, wanted string) error {
	if len(changes) == 0 {
		return nil
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "where\tsetting\t%s\t%s\n", old, wanted)
	for _, c := range changes {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", connection.NameBoards(family, c.IDs), c.Setting.Key, c.Setting.Format(c.Old), c.Setting.Format(c.New))
	}
	return table.Flush()
}

// report prints how each board ended, and fails unless all ended well.
func (p *program) report(job settings.Job, entry journal.Entry, err error) error {
	if len(entry.Boards) == 0 {
		return err
	}
	family := job.Conn.Family
	result := resultJSON{Port: entry.Port, Family: entry.Family}
	if entry.Backup != "" {
		result.Backup = new(filepath.Join(job.Home.Backups(), entry.Backup))
		p.say("Backup: %s", *result.Backup)
	}
	for _, board := range entry.Boards {
		result.Devices = append(result.Devices, newOutcomeJSON(family, board))
		if !p.json {
			fmt.Fprintf(p.Out, "%s: %s\n", family.Board(board.ID), outcomeText(family, entry, board))
		}
	}
	if p.json {
		err = errors.Join(err, p.printJSON(result))
	}
	if !entry.OK() {
		err = errors.Join(fmt.Errorf("the change is not confirmed on every board: %s", entry.Summary(family)), err)
	}
	return err
}

func outcomeText(family *protocol.Family, entry journal.Entry, board journal.Board) string {
	switch text := string(board.Result); {
	case !board.Result.OK():
		return text + ": " + strings.Join(board.Trouble(family), "; ")
	case entry.Action == journal.SetID:
		return text + ", " + board.Identity().String()
	case len(board.Changes) == 0:
		return text + " (nothing differed)"
	default:
		return text
	}
}

func newOutcomeJSON(family *protocol.Family, board journal.Board) outcomeJSON {
	outcome := outcomeJSON{board.ID, orNull(board.Serial), board.Result, []changeJSON{}, orNull(board.Error)}
	for _, c := range board.Changes {
		typed := func(text string) json.RawMessage {
			if text == "" {
				return nil
			}
			if s, ok := family.Setting(c.Key); ok {
				if value, err := settings.ParseRecorded(s, text); err == nil {
					return settings.JSON(s, value)
				}
			}
			if c.Key == journal.KeyID {
				return json.RawMessage(text)
			}
			quoted, _ := json.Marshal(text) // any string can be encoded
			return quoted
		}
		outcome.Changes = append(outcome.Changes, changeJSON{c.Key, typed(c.Old), typed(c.New), typed(c.Holds)})
	}
	return outcome
}
