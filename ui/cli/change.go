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
	"packwright/internal/app/change"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"path/filepath"
	"strings"
	"sync"
	"text/tabwriter"

	"golang.org/x/term"
)

type resultJSON struct {
	Port    string        `json:"port"`
	Family  string        `json:"family"`
	Backup  *string       `json:"backup"`
	Devices []outcomeJSON `json:"devices"`
	*originJSON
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

// search starts a progress line, which the caller ends, for finding the pack to change.
func (p *program) search(implied *protocol.Family) (change.Search, *progressLine, error) {
	q, err := p.query(implied)
	if err != nil {
		return change.Search{}, nil, err
	}
	dir, err := p.recordsHome()
	if err != nil {
		return change.Search{}, nil, err
	}
	line := p.progress(searching)
	q.Status, q.Progress = line.Say, line.searchStep
	explainWait := sync.OnceFunc(func() {
		p.note("Before a change, the other ports are searched for another pack. --port spares the wait.")
	})
	return change.Search{
		Query: q, Home: dir,
		Finding: func(done, total int) { line.Step(findingBoards, done, total) },
		Elsewhere: func(done, total int) {
			explainWait()
			line.Step(searchingElsewhere, done, total)
		},
		Reading: func(done, total int) { line.Step(readingBoards, done, total) },
	}, line, nil
}

// withPackToChange runs a command on the boards that the flags name, unless more than one pack could be meant.
func (p *program) withPackToChange(
	ctx context.Context, vet func(*protocol.Family) error, run func(settings.Job, []protocol.ID) error,
) error {
	search, line, err := p.search(nil)
	if err != nil {
		return err
	}
	defer line.End()
	if search.Family != nil {
		if err := vet(search.Family); err != nil {
			return err
		}
	}
	job, err := search.Connect(ctx, vet)
	if err != nil {
		return err
	}
	defer job.Conn.Close()
	return run(job, job.Boards(search.IDs...))
}

// makeChange connects, and carries out what propose gives.
func (p *program) makeChange(
	ctx context.Context, vet func(*protocol.Family) error,
	propose func(settings.Job, []protocol.ID) (*change.Proposal, error),
) error {
	return p.withPackToChange(ctx, vet, func(job settings.Job, ids []protocol.ID) error {
		proposal, err := propose(job, ids)
		if err != nil {
			return err
		}
		return p.carryOut(ctx, proposal)
	})
}

// carryOut shows a proposal, asks, runs it and prints the result.
func (p *program) carryOut(ctx context.Context, proposal *change.Proposal) error {
	result, err := p.askAndRun(ctx, proposal)
	err = p.report(proposal.Job, result.Entry, err)
	switch text := result.FollowUpSummary(proposal.Job.Conn.Family); {
	case text == "":
	case result.FollowUp.OK():
		p.say("%s.", text)
	default:
		err = errors.Join(err, errors.New(text))
	}
	return err
}

func (p *program) askAndRun(ctx context.Context, proposal *change.Proposal) (change.Result, error) {
	p.stderr.endProgress()
	p.say("This is %s.", proposal.Where)
	for _, note := range proposal.Notes {
		p.say("%s", note)
	}
	p.warn(proposal.Warnings)
	if proposal.Plan != nil {
		proposal.Plan.Unasked = p.yes || !proposal.Sends()
		if err := p.showPlan(proposal.Job.Conn.Family, proposal.Plan); err != nil {
			return change.Result{}, err
		}
	}
	question := fmt.Sprintf("%s, on %s?", proposal.Title, proposal.Job.Conn.Port())
	if !proposal.Sends() {
		p.say("Nothing differs, so there is nothing to write.")
	} else if err := p.confirm(ctx, question); err != nil {
		return change.Result{}, err
	}
	line := p.progress("Making the change")
	defer line.End()
	defer p.acknowledgeInterrupt(ctx, line)()
	return proposal.Run(ctx, p.force, line.Tell)
}

// acknowledgeInterrupt answers a Ctrl-C at once, since reading back can take many seconds more.
func (p *program) acknowledgeInterrupt(ctx context.Context, line *progressLine) (end func()) {
	said := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(said)
		p.say("Stopping: nothing more is written, but the boards are read back. Ctrl-C again leaves them unknown.")
		line.Say("Reading back")
	})
	return func() {
		if !stop() {
			<-said
		}
	}
}

// showPlan fails for a plan that needs --force and does not have it.
func (p *program) showPlan(family *protocol.Family, plan *settings.Plan) error {
	p.warn(plan.Flattened)
	if err := printChanges(p.Err, family, plan.Changes(), "old", "new"); err != nil {
		return err
	}
	p.warn(plan.Warnings)
	switch err := plan.Objection(); {
	case err == nil || p.force:
		p.warn(plan.Lines(settings.Doubt, settings.ByKey))
		p.warn(plan.Contradictions)
		return nil
	case errors.Is(err, settings.ErrDoubt):
		return fmt.Errorf("%w\nNothing was changed. Check which pack is connected, or add --force to undo anyway", err)
	default:
		return fmt.Errorf("%w\nNothing was changed. Mend the values, or add --force to write them anyway", err)
	}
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
		s := c.Setting
		held := s.Format(c.Old)
		if c.Absent {
			held = "not on this board"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", connection.NameBoards(family, c.IDs), s.Key, held, s.Format(c.New))
	}
	return table.Flush()
}

// report prints how each board ended, and fails unless all ended well.
func (p *program) report(job settings.Job, entry journal.Entry, err error) error {
	if len(entry.Boards) == 0 {
		return err
	}
	family := job.Conn.Family
	result := resultJSON{Port: entry.Port, Family: entry.Family, originJSON: p.origin}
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
	switch rest := entry.Writable(); {
	case entry.OK():
		return err
	case rest.OK():
		readOnly := strings.Join(outcome.ReadOnly(job.Conn, entry), "\n")
		return errors.Join(fmt.Errorf("%s, but %s", rest.Summary(family), readOnly), err)
	default:
		return errors.Join(fmt.Errorf("the change is not confirmed on every board: %s", entry.Summary(family)), err)
	}
}

func outcomeText(family *protocol.Family, entry journal.Entry, board journal.Board) string {
	switch text := string(board.Result); {
	case board.ReadOnly():
		return board.Error
	case !board.Result.OK():
		return text + ": " + strings.Join(board.Trouble(family), "; ")
	case entry.Action == journal.SetID:
		return text + ", " + board.Identity().String()
	case entry.Action == journal.SetText:
		c := board.Changes[0]
		return fmt.Sprintf("%s, %s was %q and is now %q", text, c.Key, c.Old, c.Holds)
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
