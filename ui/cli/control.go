package cli

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

func (p *program) controlCommand() *cobra.Command {
	var help strings.Builder
	help.WriteString("Send a command that is not a setting.\n")
	for _, family := range families.All() {
		if len(family.Controls) > 0 {
			fmt.Fprintf(&help, "\n%s:\n", family.Title)
		}
		for _, c := range family.Controls {
			word := string(c.Key)
			if c.Switch {
				word += " on|off"
			}
			fmt.Fprintf(&help, "  %-18s %s\n", word, c.Help)
		}
	}
	return &cobra.Command{
		Use: "control COMMAND [on|off]", Short: "Switch balancing or an output, synchronize, restart or reset",
		Long: help.String(), Args: takes(1, 2), RunE: p.control,
	}
}

func (p *program) control(cmd *cobra.Command, args []string) error {
	var command maintenance.Command
	parse := func(family *protocol.Family) (err error) {
		if command, err = maintenance.ParseCommand(family, args); err != nil || command.Control.Broadcast {
			return err // a broadcast cannot be aimed, so it needs no --id
		}
		return p.needIDs()
	}
	all := families.All()
	knows := slices.IndexFunc(all, func(f *protocol.Family) bool {
		_, ok := f.Control(protocol.Key(protocol.Fold(args[0])))
		return ok
	})
	if err := p.refuseEarly(all[max(knows, 0)], parse); err != nil {
		return err
	}
	return p.withPack(cmd.Context(), parse, func(k pack) error {
		job, err := p.job(k)
		if err != nil {
			return err
		}
		command.IDs = k.ids
		entry, err := p.runControl(cmd.Context(), job, command)
		return errors.Join(p.report(job, entry, err), p.followUp(cmd.Context(), job, command.Control, entry))
	})
}

func (p *program) runControl(ctx context.Context, job settings.Job, command maintenance.Command) (journal.Entry, error) {
	if command.Control.Warning != "" {
		p.say("Warning: %s", command.Control.Warning)
	}
	if command.Control.Broadcast {
		p.say("This reaches every %s on the line.", job.Conn.Family.Noun)
	}
	question := fmt.Sprintf("%s: %s?", connection.NameBoards(job.Conn.Family, command.IDs), command.Title())
	if command.Control.Resets {
		plan, err := settings.PrepareReset(ctx, job, command.Control, command.IDs)
		if err != nil {
			return journal.Entry{}, err
		}
		return p.write(ctx, job, plan, question)
	}
	p.warn(job.GapWarning())
	if err := p.confirm(ctx, question); err != nil {
		return journal.Entry{}, err
	}
	return maintenance.Run(ctx, job, command)
}

func (p *program) followUp(ctx context.Context, job settings.Job, control protocol.Control, done journal.Entry) error {
	next, entry, err := maintenance.FollowUp(ctx, job, control, done)
	if len(entry.Boards) > 0 && err == nil {
		if text := next.Title() + " afterwards: " + entry.Summary(job.Conn.Family); entry.OK() {
			p.say("%s.", text)
		} else {
			err = errors.New(text)
		}
	}
	return err
}
