package cli

import (
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/internal/app/change"
	"packwright/internal/app/userpath"
	"packwright/protocol"
	"packwright/protocol/families"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
)

func (p *program) firmwareCommand() *cobra.Command {
	var updater string
	begin := &cobra.Command{
		Use: "begin --id ID|all", Short: "Check the IDs, back up, and leave the port to the maker's updater",
		Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error { return p.beginUpdate(cmd, updater) },
	}
	begin.Flags().StringVar(&updater, "updater", "", "start this `program`, and finish when it ends")
	return group("firmware", "Prepare for and check a firmware update; the maker's program flashes",
		&cobra.Command{
			Use: "versions", Short: "List versions and serial numbers, and mark the odd ones",
			Args: takes(0, 0), RunE: p.listVersions,
		},
		begin,
		&cobra.Command{
			Use: "finish", Short: "Compare versions, and restore settings that the update reset",
			Args: takes(0, 0), RunE: p.finishUpdate,
		},
		&cobra.Command{
			Use: "abandon", Short: "Forget an update that was begun; its backup stays",
			Args: takes(0, 0), RunE: p.abandonUpdate,
		},
	)
}

type versionsJSON struct {
	Port    string        `json:"port"`
	Family  string        `json:"family"`
	Devices []versionJSON `json:"devices"`
}

type versionJSON struct {
	ID   protocol.ID             `json:"id"`
	Info map[protocol.Key]string `json:"info"`
	Odd  []protocol.Key          `json:"odd"`
}

func (p *program) listVersions(cmd *cobra.Command, _ []string) error {
	return p.withPack(cmd.Context(), nil, func(k pack) error {
		result := versionsJSON{Port: k.Port(), Family: k.Family.Name}
		odd := maintenance.OddVersions(k.Family, k.Boards())
		lines := []string{"ID"}
		for _, field := range k.Family.Info {
			lines[0] += "\t" + field.Label
		}
		for _, board := range k.Boards() {
			row := versionJSON{board.ID, board.Identity.Info, append([]protocol.Key{}, odd[board.ID]...)}
			line := fmt.Sprint(board.ID)
			for _, field := range k.Family.Info {
				line += "\t" + row.Info[field.Key]
				if slices.Contains(row.Odd, field.Key) {
					line += " (odd)"
				}
			}
			result.Devices, lines = append(result.Devices, row), append(lines, line)
		}
		if p.json {
			return errors.Join(p.printJSON(result), p.complete(k))
		}
		table := tabwriter.NewWriter(p.Out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, strings.Join(lines, "\n"))
		return errors.Join(table.Flush(), p.complete(k))
	})
}

func (p *program) beginUpdate(cmd *cobra.Command, updater string) error {
	if err := p.needIDs(); err != nil {
		return err
	}
	if updater != "" {
		if _, err := userpath.ToOpen(updater); err != nil {
			return err
		}
	}
	var update maintenance.Update
	err := p.withPackToChange(cmd.Context(), anyFamily, func(job settings.Job, ids []protocol.ID) (err error) {
		update, err = maintenance.BeginUpdate(cmd.Context(), job, ids)
		if err != nil {
			return err
		}
		p.say("This is %s.\n%s", change.Where(job, ids...), maintenance.NoFlashing(job.Conn.Family))
		p.warn(job.GapWarning())
		p.say("Backup: %s", filepath.Join(job.Home.Backups(), update.Backup))
		return nil
	})
	if err != nil {
		return err
	}
	if updater == "" {
		p.say("%s is free. Run the updater, then \"packwright firmware finish\".", update.Port)
		if p.json {
			return p.printJSON(update)
		}
		return nil
	}
	if err := maintenance.RunUpdater(cmd.Context(), updater); err != nil {
		return fmt.Errorf("%w\nThe update stays open: run \"packwright firmware finish\" when it is done", err)
	}
	return p.finishUpdate(cmd, nil)
}

func (p *program) finishUpdate(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	dir, err := p.recordsHome()
	if err != nil {
		return err
	}
	update, pending, err := maintenance.PendingUpdate(dir)
	if err != nil || !pending {
		return errors.Join(err, errors.New("no firmware update is under way; "+
			"start one with \"packwright firmware begin\""))
	}
	family, err := families.Named(update.Family)
	if err != nil {
		return err
	}
	search, line, err := p.search(family)
	if err != nil {
		return err
	}
	proposal, err := search.FinishUpdate(ctx, update)
	line.End()
	if err != nil {
		return err
	}
	defer proposal.Job.Conn.Close()
	if err := p.carryOut(ctx, proposal); err != nil {
		return fmt.Errorf("%w\nThe update stays open: finish it again, or abandon it", err)
	}
	rest, pending, err := maintenance.PendingUpdate(dir)
	if pending {
		p.say("The update stays open for %s.", connection.NameBoards(family, rest.IDs()))
	}
	return err
}

func (p *program) abandonUpdate(*cobra.Command, []string) error {
	dir, err := p.recordsHome()
	if err != nil {
		return err
	}
	return maintenance.EndUpdate(dir)
}
