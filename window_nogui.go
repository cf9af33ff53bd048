//go:build nogui

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/ui/cli"
	"path/filepath"
	"strings"
)

// windowOpener returns nil, since this build is the command line alone, unless it
// runs as packwright.com. Windows's shells pick that before the packwright.exe
// beside it, so with no command it starts that window.
func windowOpener(string) cli.WindowOpener {
	self, err := os.Executable()
	extension := filepath.Ext(self)
	if err != nil || !strings.EqualFold(extension, ".com") {
		return nil
	}
	window := strings.TrimSuffix(self, extension) + ".exe"
	return func(context.Context, scan.Query, home.Dir, bool, string) error {
		if err := exec.Command(window, os.Args[1:]...).Start(); err != nil {
			return fmt.Errorf("cannot open the window: %w; keep %s in the same folder", err, filepath.Base(window))
		}
		return nil
	}
}
