// Package cli is the command line. It parses, prints and asks; the work is done
// by the same packages that the window uses.
package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol/port"

	"github.com/spf13/cobra"
)

// The exit statuses.
const (
	statusDone   = 0
	statusNo     = 1
	statusFailed = 2
)

// errNo ends a command whose answer is no, once it has said so.
var errNo = errors.New("the answer is no")

// Env is the world outside.
type Env struct {
	In       io.Reader
	Out, Err io.Writer
	Ports    port.System
	// Home is found for the user if it is "".
	Home    home.Dir
	Version string
	// OpenWindow is nil in a build without the window.
	OpenWindow WindowOpener
	// KeepAwake holds the computer awake until release is called. It may be nil.
	KeepAwake func() (release func())
}

// WindowOpener runs the window until it is closed. query holds what the flags gave.
type WindowOpener func(ctx context.Context, query scan.Query, dir home.Dir, demo bool, version string) error

// program is one run of the command line.
type program struct {
	Env
	flags
	stderr *errorStream
	// origin is set by replace, for its result.
	origin *originJSON
}

// Run runs a command line and returns its exit status.
func Run(ctx context.Context, args []string, env Env) int {
	stderr := newErrorStream(env.Err)
	env.Err = stderr
	p := &program{Env: env, stderr: stderr}
	root := p.rootCommand()
	p.keepAwakeDuring(root)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(env.Out)
	root.SetErr(env.Err)
	for _, note := range repeats(root, args) {
		p.note(note)
	}
	err := root.ExecuteContext(ctx)
	stderr.endProgress()
	_, several := errors.AsType[*settings.SeveralPacks](err)
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, errNo):
		return statusNo
	case errors.Is(err, context.Canceled):
		p.say("packwright: interrupted")
	case several:
		p.say("packwright: %v, with --port", err)
	default:
		p.say("packwright: %v", err)
	}
	return statusFailed
}

func (p *program) rootCommand() *cobra.Command {
	cobra.MousetrapHelpText = "" // a double click on Windows must open the window
	root := &cobra.Command{
		Use:   "packwright",
		Short: "Commission and service battery packs over a serial port",
		Long: "Packwright finds battery management boards on a serial port, shows every cell,\n" +
			"changes settings and leaves a record. With no command it opens the window.\n\n" +
			"Exit status: 0 done, 1 the answer is no, 2 anything went wrong.",
		Example: "  packwright --demo\n  packwright read --demo\n" +
			"  packwright settings set over_voltage_v=4.15 --id all",
		Version: p.Version, SilenceErrors: true, SilenceUsage: true,
		RunE: p.window,
	}
	root.SetVersionTemplate("packwright {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlag)
	p.register(root.PersistentFlags())
	root.AddCommand(
		p.portsCommand(),
		p.scanCommand(),
		p.readCommand(),
		p.watchCommand(),
		p.settingsCommand(),
		p.controlCommand(),
		p.setIDCommand(),
		p.setTextCommand(),
		p.firmwareCommand(),
		p.inspectCommand(),
		p.recordsCommand(),
		p.packsCommand(),
		p.replaceCommand(),
		p.simulateCommand(),
	)
	return root
}

func (p *program) window(cmd *cobra.Command, _ []string) error {
	if p.OpenWindow == nil {
		return errors.New("this is the command line alone, with no window; give a command, " +
			"such as \"packwright read --demo\", or see \"packwright --help\"")
	}
	query, err := p.plainQuery()
	if err != nil {
		return err
	}
	dir, err := p.userHome()
	if err != nil {
		return err
	}
	return p.OpenWindow(cmd.Context(), query, dir, p.demo, p.Version)
}

// takes checks a command's arguments, and shows how it is used if they are wrong.
func takes(fewest, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := spaceInIDs(cmd, args[min(fewest, len(args)):]); err != nil {
			return err
		}
		switch {
		case len(args) < fewest:
			return fmt.Errorf("something is missing; use: %s", cmd.UseLine())
		case len(args) > most:
			return fmt.Errorf("%q is not expected here; use: %s", args[most], cmd.UseLine())
		default:
			return nil
		}
	}
}

// group makes a command that only holds others.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, RunE: func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("%q is not a command; see \"%s --help\"", args[0], cmd.CommandPath())
		}
		cmd.SetOut(cmd.ErrOrStderr())
		_ = cmd.Usage() // it can only fail to print
		return errors.New("give one of these commands")
	}}
	cmd.AddCommand(commands...)
	return cmd
}

// say prints a message, which never goes to standard output.
func (p *program) say(format string, args ...any) { fmt.Fprintf(p.Err, format+"\n", args...) }

// printJSON prints a result on one line.
func (p *program) printJSON(result any) error {
	encoder := json.NewEncoder(p.Out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(result); err != nil {
		return fmt.Errorf("print the result: %w", err)
	}
	return nil
}
