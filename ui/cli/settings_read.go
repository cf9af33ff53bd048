package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/settings"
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
		&cobra.Command{Use: "diff FILE", Short: "Compare the boards with a file", Args: takes(1, 1), RunE: p.diffSettings},
		&cobra.Command{Use: "apply FILE", Short: "Write a file, or a backup, to the boards", Args: takes(1, 1), RunE: p.applySettings},
		&cobra.Command{Use: "check FILE", Short: "Check a file, with no board needed", Args: takes(1, 1), RunE: p.checkSettings},
		&cobra.Command{Use: "undo", Short: "Put back what the last write replaced", Args: takes(0, 0), RunE: p.undoSettings},
		&cobra.Command{Use: "schema", Short: "Print the JSON Schema of --family's settings file", Args: takes(0, 0), RunE: p.printSchema},
	)
}

// readSettings reads all of the boards, or fails: a file that lacks one would pass for the whole pack.
func (p *program) readSettings(ctx context.Context, vet func(*protocol.Family) error, use func(pack, []settings.Board) error) error {
	return p.withPack(ctx, vet, func(k pack) error {
		boards, err := settings.Read(ctx, k.Conn, k.ids, nil)
		if err = errors.Join(err, p.complete(k)); err != nil {
			return err
		}
		return use(k, boards)
	})
}

func (p *program) getSettings(cmd *cobra.Command, _ []string) error {
	return p.readSettings(cmd.Context(), settings.Supported, func(k pack, boards []settings.Board) error {
		file := settings.FileOf(k.Family, boards, "")
		if p.json {
			return p.printFile(file)
		}
		fmt.Fprintf(p.Out, "%s on %s, %s\n\n", k.Family.Title, k.Port(), connection.NameBoards(k.Family, k.ids))
		table := tabwriter.NewWriter(p.Out, 0, 0, 2, ' ', 0)
		for _, s := range k.Family.Settings {
			if value, ok := file.Shared[s.Key]; ok {
				fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", s.Key, s.Format(value), allowed(s, boards[0].Limits[s.Key]), exceptions(file, s))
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
	return p.readSettings(ctx, settings.Supported, func(k pack, boards []settings.Board) error {
		file := settings.FileOf(k.Family, boards, note)
		if err := file.Save(path); err != nil {
			return err
		}
		p.say("Saved the settings of %s to %s.", connection.NameBoards(k.Family, k.ids), path)
		return p.printFile(file)
	})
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
}

type differenceJSON struct {
	ID    protocol.ID     `json:"id"`
	Key   protocol.Key    `json:"key"`
	Board json.RawMessage `json:"board"`
	File  json.RawMessage `json:"file"`
}

func (p *program) diffSettings(cmd *cobra.Command, args []string) error {
	file, err := settings.Load(args[0])
	if err != nil {
		return err
	}
	return p.readSettings(cmd.Context(), file.Fits, func(k pack, boards []settings.Board) error {
		changes := settings.Compare(k.Family, boards, file.Wanted(k.ids))
		if unused := file.Unused(k.ids); k.all && len(unused) > 0 {
			p.say("Note: the file has overrides for %s, which is not there.", connection.NameBoards(k.Family, unused))
		}
		if err := p.printDiff(k, changes); err != nil || len(changes) == 0 {
			return err
		}
		return errNo
	})
}

func (p *program) printDiff(k pack, changes []settings.Change) error {
	if !p.json {
		if len(changes) == 0 {
			fmt.Fprintln(p.Out, "The boards hold what the file says.")
		}
		return printChanges(p.Out, k.Family, changes, "board", "file")
	}
	result := diffJSON{k.Port(), k.Family.Name, []differenceJSON{}}
	for _, c := range changes {
		for _, id := range c.IDs {
			result.Differences = append(result.Differences, differenceJSON{id, c.Setting.Key, settings.JSON(c.Setting, c.Old), settings.JSON(c.Setting, c.New)})
		}
	}
	return p.printJSON(result)
}

func (p *program) checkSettings(_ *cobra.Command, args []string) error {
	q, err := p.plainQuery()
	if err != nil {
		return err
	}
	file, err := settings.Load(args[0])
	if err != nil {
		return err
	}
	if q.Family != nil {
		err = file.Fits(q.Family)
	}
	if err = errors.Join(err, file.Check(p.force)); err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	if file.NoteGuessed {
		p.say("Warning: %s is not Unicode, so the characters of its note were guessed; if it looks wrong, save the file as UTF-8.", args[0])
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
