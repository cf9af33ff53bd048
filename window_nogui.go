//go:build nogui

package main

import "packwright/ui/cli"

// windowOpener returns nil: this build is the command line alone.
func windowOpener(string) cli.WindowOpener { return nil }
