package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"packwright/app/phrase"
	"packwright/app/record"
	"packwright/internal/app/records"
	"packwright/internal/app/userfile"
	"packwright/protocol"
	"strings"

	"github.com/spf13/cobra"
)

// recordsRun is one run of records.
type recordsRun struct {
	*program
	csv          string
	decimalComma bool
	printed      int
}

func (p *program) recordsCommand() *cobra.Command {
	r := &recordsRun{program: p}
	cmd := &cobra.Command{
		Use: "records --id N", Short: "List the history that a board has stored, newest first", Args: takes(0, 0),
		Long: "List the history that a board has stored, newest first. Ctrl-C keeps what has been read.",
		RunE: func(cmd *cobra.Command, _ []string) error { return r.run(cmd.Context()) },
	}
	cmd.Flags().StringVar(&r.csv, "csv", "", "save them, with every cell, in this `file`")
	cmd.Flags().BoolVar(&r.decimalComma, "decimal-comma", false, "save with semicolons and decimal commas")
	return cmd
}

func (r *recordsRun) run(ctx context.Context) error {
	q, err := r.query(nil)
	if err != nil {
		return err
	}
	if len(q.IDs) != 1 {
		return errors.New("records belong to one board; name it, as in --id 1")
	}
	if r.csv != "" {
		r.csv, err = r.pathToSave(r.csv)
		if err != nil {
			return err
		}
	}
	return r.withPack(ctx, records.Supported, func(k pack) error { return r.read(ctx, k, q.IDs[0]) })
}

func (r *recordsRun) read(ctx context.Context, k pack, id protocol.ID) error {
	line := r.progress("Reading the records")
	history, failure := records.Read(ctx, k.Conn, id, func(h records.History) {
		line.Tell(min(len(h.Records), h.Total), h.Total)
		if !r.json && r.csv == "" {
			r.stderr.aside(func() { r.printNew(k.Family, h) })
		}
	})
	line.End()
	if failure != nil && len(history.Records) == 0 {
		return failure
	}
	r.sayCount(k, history)
	var err error
	if r.json {
		err = r.printJSON(newRecordsJSON(k, history))
	}
	if r.csv != "" {
		err = errors.Join(err, r.save(k.Family, history))
	}
	if err != nil && errors.Is(failure, context.Canceled) {
		return err // "interrupted" would hide it
	}
	return errors.Join(failure, err)
}

func (r *recordsRun) printNew(family *protocol.Family, h records.History) {
	if r.printed == 0 {
		var titles []string
		for _, column := range records.Columns() {
			titles = append(titles, column.Title)
		}
		r.printRow(titles)
	}
	for _, stored := range h.Records[r.printed:] {
		r.printRow(records.Summary(family, stored))
	}
	r.printed = len(h.Records)
}

func (r *recordsRun) printRow(texts []string) {
	for i, column := range records.Columns() {
		width := column.Width
		if !column.Right {
			width = -width
		}
		texts[i] = fmt.Sprintf("%*s", width, texts[i])
	}
	fmt.Fprintln(r.Out, strings.Join(texts, "  "))
}

func (r *recordsRun) sayCount(k pack, h records.History) {
	board, count := k.Family.Board(h.ID), phrase.Count(len(h.Records), "record")
	if h.Complete {
		r.say("%s on %s has stored %s.", phrase.Capital(board), k.Port(), count)
	} else {
		r.say("Cut short after the newest %s of %s on %s.", count, board, k.Port())
	}
	if h.Clock != "" {
		r.say("The times are by its own clock, which reads %s.", h.Clock)
	}
}

func (r *recordsRun) save(family *protocol.Family, h records.History) error {
	dir, _ := r.userHome() // it is needed only to keep a file that is replaced, and Save says so
	saved, err := userfile.Save(dir, r.csv, record.StoredCSV(family, h.ID, h.Records, r.decimalComma))
	if err == nil {
		r.say("Saved %s.%s", saved.Path, saved.Note())
	}
	return err
}

type recordsJSON struct {
	Port     string       `json:"port"`
	Family   string       `json:"family"`
	ID       protocol.ID  `json:"id"`
	Clock    *string      `json:"clock"`
	Complete bool         `json:"complete"`
	Records  []recordJSON `json:"records"`
}

type recordJSON struct {
	Time   protocol.BoardTime           `json:"time"`
	Cells  []json.Number                `json:"cells_v"`
	Values map[protocol.Key]json.Number `json:"values"`
	Status string                       `json:"status_hex"`
}

func newRecordsJSON(k pack, h records.History) recordsJSON {
	result := recordsJSON{
		Port: k.Port(), Family: k.Family.Name, ID: h.ID, Clock: orNull(string(h.Clock)), Complete: h.Complete,
		Records: []recordJSON{},
	}
	for _, stored := range h.Records {
		entry := recordJSON{stored.Time, []json.Number{}, map[protocol.Key]json.Number{}, stored.StatusHex()}
		for _, mv := range stored.Cells {
			entry.Cells = append(entry.Cells, json.Number(mv.Volts()))
		}
		for _, value := range k.Family.Values {
			if raw, ok := stored.Values[value.Key]; ok {
				entry.Values[value.Key] = json.Number(value.Scale.Number(raw))
			}
		}
		result.Records = append(result.Records, entry)
	}
	return result
}
