package cli

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/inspect"
	"packwright/internal/app/inspection"
	"packwright/internal/app/userfile"
	"packwright/internal/app/userpath"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// inspector is one run of inspect.
type inspector struct {
	*program
	chemistry, cellMin, cellMax string
	path, recording             string
	// job holds what the flags say.
	job inspection.Job
}

type inspectionJSON struct {
	Port   string `json:"port"`
	Family string `json:"family"`
	inspect.Result
	Recording string `json:"recording,omitempty"`
	// Pack is the name in the logbook, and LastVisit the time of the visit before this one.
	Pack      *string `json:"pack"`
	LastVisit *string `json:"last_visit"`
}

func (p *program) inspectCommand() *cobra.Command {
	i := &inspector{program: p}
	cmd := &cobra.Command{
		Use: "inspect", Short: "Say what is wrong and where, and write a report", Args: takes(0, 0),
		RunE: i.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&i.chemistry, "chemistry", "", "check against the cell limits of `lfp|nmc|lto`")
	flags.StringVar(&i.cellMin, "cell-min", "", "the cells' lowest allowed `voltage`, in place of the chemistry's")
	flags.StringVar(&i.cellMax, "cell-max", "", "the cells' highest allowed `voltage`, in place of the chemistry's")
	flags.DurationVar(&i.job.Watch, "for", inspect.DefaultWatch, "how long to watch")
	flags.BoolVar(&i.job.LoadTest, "load-test", false, "ask for a load to be switched on, and wait a minute for it")
	flags.StringVar(&i.recording, "recording", "", "judge this recorded `file` in place of a pack")
	flags.StringVar(&i.path, "report", "", "write an HTML report to this `file`")
	flags.StringVar(&i.job.Pack, "pack", "", "the pack's `name`, for the logbook and the report")
	flags.IntVar(&i.job.Boards, "boards", 0, "the `number` of boards that the pack has, if not as at its last visit")
	flags.StringVar(&i.job.Technician, "technician", "", "your `name`, for the report")
	flags.StringVar(&i.job.Notes, "notes", "", "`text` for the report")
	return cmd
}

// run refuses bad flags before it opens a port.
func (i *inspector) run(cmd *cobra.Command, _ []string) error {
	var err error
	i.job.Limits, err = inspect.ParseLimits(i.chemistry, i.cellMin, i.cellMax)
	if err != nil {
		return err
	}
	if i.job.Watch < 0 {
		return errors.New("--for: the time is negative; give one such as 30s")
	}
	if cmd.Flags().Changed("boards") && i.job.Boards < 1 {
		return fmt.Errorf("--boards: a pack cannot have %d boards; give 1 or more", i.job.Boards)
	}
	if cmd.Flags().Changed("report") {
		i.path, err = i.pathToSave(i.path)
		if err != nil {
			return fmt.Errorf("--report: %w", err)
		}
	}
	if !cmd.Flags().Changed("for") {
		i.job.Watch = 0 // a load test has its own default
	}
	i.job.Version, i.job.Demo, i.job.Since = i.Version, i.demo, time.Now()
	i.job.Home, _ = i.recordsHome() // without one, the inspection has a warning
	if cmd.Flags().Changed("recording") {
		return i.judgeRecording(cmd)
	}
	return i.withPack(cmd.Context(), nil, func(k pack) error { return i.inspectPack(cmd.Context(), k) })
}

func (i *inspector) inspectPack(ctx context.Context, k pack) error {
	i.say("Inspecting %s on %s.", k.Family.Title, k.Port())
	i.job.Conn = k.Conn
	if !k.all {
		i.job.Only = k.ids
	}
	return i.carryOutJob(func() (*inspection.Inspection, error) { return i.job.Run(ctx) })
}

func (i *inspector) judgeRecording(cmd *cobra.Command) error {
	for _, name := range []string{"port", "demo", "for", "load-test"} {
		if cmd.Flags().Changed(name) {
			i.say("Note: --%s is for a connected pack, and has no effect with --recording.", name)
		}
	}
	path, err := userpath.ToOpen(i.recording)
	if err != nil {
		return fmt.Errorf("--recording: %w", err)
	}
	query, err := i.plainQuery()
	if err != nil {
		return err
	}
	i.job.Only, i.job.LoadTest = query.IDs, false
	return i.carryOutJob(func() (*inspection.Inspection, error) { return i.job.JudgeRecording(cmd.Context(), path) })
}

// carryOutJob shows the job's progress, and then its result.
func (i *inspector) carryOutJob(run func() (*inspection.Inspection, error)) error {
	line, said := i.progress(inspect.StageWatching), ""
	i.job.Progress = func(stage string, done float64) {
		// A load test's stages are instructions, which must also reach a log or a pipe.
		if i.job.LoadTest && stage != said {
			i.say("%s.", stage)
		}
		said = stage
		line.Step(stage, int(100*done), 100)
	}
	done, err := run()
	line.End()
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
	if done.Entered != nil {
		i.say("%s", done.Entered)
	}
	if i.path != "" {
		saved, err := done.SaveReport(i.path)
		if err != nil {
			return err
		}
		i.sayReport(saved)
	}
	if done.Result.Verdict == inspect.Fail {
		return errNo
	}
	return nil
}

func (p *program) sayReport(saved userfile.Saved) {
	p.say("Report: %s", saved.Path)
	if saved.Kept != "" {
		p.say("%s", strings.TrimSpace(saved.Note()))
	}
}

func (i *inspector) print(done *inspection.Inspection) error {
	result := done.Result
	if i.json {
		seen := done.Evidence
		out := inspectionJSON{Port: seen.Port, Family: seen.Family.Name, Result: result, Recording: seen.Recording}
		if done.Entered != nil {
			out.Pack, out.LastVisit = &done.Entered.Pack.Name, timeOrNull(done.LastVisit)
		}
		return i.printJSON(out)
	}
	for _, finding := range result.Findings {
		fmt.Fprintf(i.Out, "%-4s  %s\n", strings.ToUpper(string(finding.Severity)), finding.Message)
	}
	fmt.Fprintf(i.Out, "Verdict: %s (%s)\n", result.Verdict, result.Summary())
	return nil
}
