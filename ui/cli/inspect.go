package cli

import (
	"context"
	"fmt"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/monitor"
	"packwright/app/report"
	"packwright/app/textfile"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// inspector is one run of inspect.
type inspector struct {
	*program
	chemistry, cellMin, cellMax string
	duration                    time.Duration
	path                        string
	report                      report.Report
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
	flags.DurationVar(&i.duration, "for", inspect.DefaultWatch, "how long to watch")
	flags.StringVar(&i.path, "report", "", "write an HTML report to this `file`")
	flags.StringVar(&i.report.Pack, "pack", "", "the pack's `name`, for the report")
	flags.StringVar(&i.report.Technician, "technician", "", "your `name`, for the report")
	flags.StringVar(&i.report.Notes, "notes", "", "`text` for the report")
	return cmd
}

func (i *inspector) run(ctx context.Context, k pack, limits inspect.Limits) error {
	i.say("Inspecting %s on %s.", k.Family.Title, k.Port())
	started := time.Now()
	only := k.ids
	if k.all {
		only = nil
	}
	mon := monitor.Start(k.Conn, only)
	evidence, err := inspect.Gather(ctx, k.Conn, mon, i.duration, nil)
	if mon.Stop(); err != nil {
		return err
	}
	result := inspect.Judge(evidence, limits)
	if i.json {
		err = i.printJSON(inspectionJSON{k.Port(), k.Family.Name, result})
	} else {
		for _, finding := range result.Findings {
			fmt.Fprintf(i.Out, "%-4s  %s\n", strings.ToUpper(string(finding.Severity)), finding.Message)
		}
		fmt.Fprintf(i.Out, "Verdict: %s (%s)\n", result.Verdict, result.Summary())
	}
	if err == nil && i.path != "" {
		i.report.Evidence, i.report.Result = evidence, result
		err = i.saveReport(started)
	}
	if err == nil && result.Verdict == inspect.Fail {
		return errNo
	}
	return err
}

func (i *inspector) saveReport(started time.Time) error {
	dir, err := i.recordsHome()
	if err != nil {
		return err
	}
	entries, err := journal.Read(dir)
	if err != nil {
		return err
	}
	var notBefore time.Time
	if i.demo { // earlier commands changed other simulated boards
		notBefore = started
	}
	i.report.Version, i.report.Demo, i.report.Changes = i.Version, i.demo, report.Visit(entries, i.report.Evidence, notBefore)
	page, err := i.report.HTML()
	if err == nil {
		err = textfile.Save(i.path, page)
	}
	if err == nil {
		i.say("Report: %s", i.path)
	}
	return err
}
