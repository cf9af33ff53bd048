package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/phrase"
	"packwright/app/settings"
	"packwright/internal/app/userfile"
	"packwright/internal/app/userpath"
	"packwright/protocol"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
)

func (p *program) settingsCommand() *cobra.Command {
	var note string
	save := &cobra.Command{
		Use: "save FILE", Short: "Save every setting to a file", Args: takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error { return p.saveSettings(cmd.Context(), args[0], note) },
	}
	save.Flags().StringVar(&note, "note", "", "`text` to keep in the file")
	const many = 1000
	return group("settings", "Read, compare, save and change settings",
		&cobra.Command{Use: "get", Short: "Print every setting", Args: takes(0, 0), RunE: p.getSettings},
		&cobra.Command{
			Use: "set KEY=VALUE...", Short: "Change settings", Args: takes(1, many), RunE: p.setSettings,
			Example: "  packwright settings set over_voltage_v=4.15 over_voltage_recovery_v=4.05 --id all",
		},
		save,
		&cobra.Command{
			Use: "diff FILE", Short: "Compare the boards with a file", Args: takes(1, 1), RunE: p.diffSettings,
		},
		&cobra.Command{
			Use: "apply FILE", Short: "Write a file, or a backup, to the boards",
			Args: takes(1, 1), RunE: p.applySettings,
		},
		&cobra.Command{
			Use: "check FILE", Short: "Check a file, with no board needed", Args: takes(1, 1), RunE: p.checkSettings,
		},
		&cobra.Command{
			Use: "undo", Short: "Put back what the last write replaced", Args: takes(0, 0), RunE: p.undoSettings,
		},
		&cobra.Command{
			Use: "schema", Short: "Print the JSON Schema of --family's settings file",
			Args: takes(0, 0), RunE: p.printSchema,
		},
	)
}

// lookingJob is a job that changes nothing, and so can do without Packwright's folder.
func (p *program) lookingJob(k pack) settings.Job {
	job, err := p.job(k)
	if err != nil {
		job.Home = ""
	}
	return job
}

func (p *program) capture(ctx context.Context, k pack, note string) (settings.Captured, error) {
	line := p.progress("Reading the settings")
	defer line.End()
	job := p.lookingJob(k)
	job.Progress = line.Tell
	held, err := settings.Capture(ctx, job, k.ids, note)
	p.warn(held.ReadOnly)
	return held, errors.Join(err, p.complete(k))
}

func (p *program) getSettings(cmd *cobra.Command, _ []string) error {
	return p.withPack(cmd.Context(), settings.Supported, func(k pack) error {
		held, err := p.capture(cmd.Context(), k, "")
		if err != nil {
			return err
		}
		if p.json {
			return p.printFile(held.File)
		}
		fmt.Fprintf(p.Out, "%s on %s, %s\n\n", k.Family.Title, k.Port(), connection.NameBoards(k.Family, held.IDs()))
		table := tabwriter.NewWriter(p.Out, 0, 0, 2, ' ', 0)
		for _, s := range k.Family.Settings {
			usual, others := "-", exceptions(held.File, s)
			value, shared := held.Shared[s.Key]
			if shared {
				usual = s.Format(value)
			}
			if shared || others != "" {
				// The last column is not padded, as a list of choices can be very long.
				rest := strings.TrimSpace(allowed(s, held.Boards[0].Limit(s)) + "  " + others)
				fmt.Fprintf(table, "%s\t%s\t%s\n", s.Key, usual, rest)
			}
		}
		return table.Flush()
	})
}

func allowed(s protocol.Setting, limit protocol.Limit) string {
	var names []string
	for _, choice := range s.Alternatives() {
		names = append(names, choice.Name)
	}
	if names != nil {
		return "(" + strings.Join(names, ", ") + ")"
	}
	return "(" + s.Range(limit) + ")"
}

func exceptions(file settings.File, s protocol.Setting) string {
	var parts []string
	for _, id := range slices.Sorted(maps.Keys(file.Overrides)) {
		if value, ok := file.Overrides[id][s.Key]; ok {
			parts = append(parts, file.Family.Board(id)+": "+s.Format(value))
		}
	}
	return strings.Join(parts, "; ")
}

func (p *program) saveSettings(ctx context.Context, path, note string) error {
	path, err := p.pathToSave(path)
	if err != nil {
		return err
	}
	return p.withPack(ctx, settings.Supported, func(k pack) error {
		held, err := p.capture(ctx, k, note)
		if err != nil {
			return err
		}
		dir, _ := p.userHome() // only a file that is replaced needs it, and then says so
		saved, err := userfile.Save(dir, path, held.Encode())
		if err != nil {
			return err
		}
		p.say("Saved the settings of %s to %s.%s", connection.NameBoards(k.Family, held.IDs()), path, saved.Note())
		return p.printFile(held.File)
	})
}

func loadSettings(path string) (settings.File, error) {
	path, err := userpath.ToOpen(path)
	if err != nil {
		return settings.File{}, err
	}
	return settings.Load(path)
}

func (p *program) printFile(file settings.File) error {
	if !p.json {
		return nil
	}
	_, err := p.Out.Write(file.Encode())
	return err
}

type diffJSON struct {
	Port        string           `json:"port"`
	Family      string           `json:"family"`
	Differences []differenceJSON `json:"differences"`
	Missing     []int            `json:"missing_ids,omitempty"`
}

type differenceJSON struct {
	ID    protocol.ID     `json:"id"`
	Key   protocol.Key    `json:"key"`
	Board json.RawMessage `json:"board"`
	File  json.RawMessage `json:"file"`
}

func (p *program) diffSettings(cmd *cobra.Command, args []string) error {
	file, err := loadSettings(args[0])
	if err != nil {
		return err
	}
	return p.withPack(cmd.Context(), file.Fits, func(k pack) error {
		line := p.progress("Reading the settings")
		job := p.lookingJob(k)
		job.Progress = line.Tell
		diff, err := settings.CompareFile(cmd.Context(), job, file, k.ids)
		line.End()
		if err := errors.Join(err, p.complete(k)); err != nil {
			return err
		}
		p.warn(slices.Concat(diff.Warnings(), diff.ReadOnly))
		if err := p.printDiff(k, diff); err != nil || diff.Same() {
			return err
		}
		return errNo
	})
}

func (p *program) printDiff(k pack, diff settings.Diff) error {
	if p.json {
		if len(diff.Missing) > 0 {
			p.warn([]string{diff.MissingText()})
		}
		return p.printJSON(newDiffJSON(k, diff))
	}
	switch {
	case diff.Same():
		fmt.Fprintln(p.Out, "The boards hold what the file says.")
	case len(diff.Missing) > 0:
		fmt.Fprintln(p.Out, phrase.Capital(diff.MissingText())+".")
	case len(diff.Changes) == 0:
		fmt.Fprintln(p.Out, "The boards that could be read hold what the file says, but not all could be read.")
	}
	return printChanges(p.Out, k.Family, diff.Changes, "board", "file")
}

func newDiffJSON(k pack, diff settings.Diff) diffJSON {
	result := diffJSON{k.Port(), k.Family.Name, []differenceJSON{}, numbers(diff.Missing)}
	for _, c := range diff.Changes {
		var held json.RawMessage
		if !c.Absent {
			held = settings.JSON(c.Setting, c.Old)
		}
		for _, id := range c.IDs {
			difference := differenceJSON{id, c.Setting.Key, held, settings.JSON(c.Setting, c.New)}
			result.Differences = append(result.Differences, difference)
		}
	}
	return result
}

func (p *program) checkSettings(_ *cobra.Command, args []string) error {
	q, err := p.plainQuery()
	if err != nil {
		return err
	}
	file, err := loadSettings(args[0])
	if err != nil {
		return err
	}
	if q.Family != nil {
		err = file.Fits(q.Family)
	}
	if err := errors.Join(err, file.Check(p.force)); err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	if file.NoteGuessed {
		p.say("Warning: %s is not Unicode, so the characters of its note were guessed; if it looks wrong, "+
			"save the file as UTF-8.", args[0])
	}
	if !p.json {
		fmt.Fprintf(p.Out, "%s is a valid %s settings file: %d of %d settings, and overrides for %d.\n",
			args[0], file.Family.Title, len(file.Shared), len(file.Family.Settings), len(file.Overrides))
	}
	return p.printFile(file)
}

func (p *program) printSchema(*cobra.Command, []string) error {
	q, err := p.plainQuery()
	if err != nil {
		return err
	}
	if q.Family == nil {
		return errors.New("say whose schema to print, with --family")
	}
	if err := settings.Supported(q.Family); err != nil {
		return err
	}
	_, err = p.Out.Write(settings.Schema(q.Family))
	return err
}
