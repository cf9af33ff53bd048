package cli

import (
	"context"
	"fmt"
	"packwright/app/inspect"
	"packwright/internal/app/inspection"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// inspector is one run of inspect.
type inspector struct {
	*program
	chemistry, cellMin, cellMax string
	path                        string
	// job holds what the flags say.
	job inspection.Job
}

type inspectionJSON struct {
	Port   string `json:"port"`
	Family string `json:"family"`
	inspect.Result
}

func (p *program) inspectCommand() *cobra.Command {
	i := &inspector{program: p}
	cmd := &cobra.Command{
		Use: "inspect", Short: "Say what is wrong and where, and write a report", Args: takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			limits, err := inspect.ParseLimits(i.chemistry, i.cellMin, i.cellMax)
			if err != nil {
				return err
			}
			return p.withPack(cmd.Context(), nil, func(k pack) error { return i.run(cmd.Context(), k, limits) })
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&i.chemistry, "chemistry", "", "check against the cell limits of `lfp|nmc|lto`")
	flags.StringVar(&i.cellMin, "cell-min", "", "the cells' lowest allowed `voltage`, in place of the chemistry's")
	flags.StringVar(&i.cellMax, "cell-max", "", "the cells' highest allowed `voltage`, in place of the chemistry's")
	flags.DurationVar(&i.job.Watch, "for", inspect.DefaultWatch, "how long to watch")
	flags.StringVar(&i.path, "report", "", "write an HTML report to this `file`")
	flags.StringVar(&i.job.Pack, "pack", "", "the pack's `name`, for the report")
	flags.StringVar(&i.job.Technician, "technician", "", "your `name`, for the report")
	flags.StringVar(&i.job.Notes, "notes", "", "`text` for the report")
	return cmd
}

func (i *inspector) run(ctx context.Context, k pack, limits inspect.Limits) error {
	i.say("Inspecting %s on %s.", k.Family.Title, k.Port())
	job := i.job
	job.Conn, job.Limits, job.Version = k.Conn, limits, i.Version
	job.Demo, job.Since = i.demo, time.Now()
	if !k.all {
		job.Only = k.ids
	}
	job.Home, _ = i.recordsHome() // without one, the inspection has a warning
	done, err := job.Run(ctx)
	if err != nil {
		return err
	}
	return i.present(done)
}

// present prints the result, saves the report and gives the exit status.
func (i *inspector) present(done *inspection.Inspection) error {
	for _, warning := range done.Warnings {
		i.say("Warning: %v.", warning)
	}
	if err := i.print(done); err != nil {
		return err
	}
	if i.path != "" {
		if err := done.SaveReport(i.path); err != nil {
			return err
		}
		i.say("Report: %s", i.path)
	}
	if done.Result.Verdict == inspect.Fail {
		return errNo
	}
	return nil
}

func (i *inspector) print(done *inspection.Inspection) error {
	result := done.Result
	if i.json {
		return i.printJSON(inspectionJSON{done.Evidence.Port, done.Evidence.Family.Name, result})
	}
	for _, finding := range result.Findings {
		fmt.Fprintf(i.Out, "%-4s  %s\n", strings.ToUpper(string(finding.Severity)), finding.Message)
	}
	fmt.Fprintf(i.Out, "Verdict: %s (%s)\n", result.Verdict, result.Summary())
	return nil
}
