// Packwright configures battery management boards on a serial port. With no
// subcommand it opens a window; with one it is a command-line tool.
package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/signal"
	"packwright/internal/system/power"
	"packwright/protocol/port"
	"packwright/ui/cli"
	"syscall"

	"github.com/BurntSushi/toml"
)

// manifest is the one source of the version. A plain go build does not read it.
//
//go:embed FyneApp.toml
var manifest string

func main() {
	var metadata struct{ Details struct{ ID, Version string } }
	if _, err := toml.Decode(manifest, &metadata); err != nil {
		fmt.Fprintln(os.Stderr, "packwright: FyneApp.toml:", err)
		os.Exit(2)
	}
	power.KeepFullRate()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // the first signal ends the work in good order, a second at once
	os.Exit(cli.Run(ctx, os.Args[1:], cli.Env{
		In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Ports: port.Host{},
		Version: metadata.Details.Version, OpenWindow: windowOpener(metadata.Details.ID),
		KeepAwake: power.KeepAwake,
	}))
}
