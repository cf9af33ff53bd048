//go:build !nogui

package main

import (
	"context"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/ui/cli"
	"packwright/ui/desktop"
	_ "packwright/ui/desktop/hush"
	"packwright/ui/desktop/native"
)

func windowOpener(appID string) cli.WindowOpener {
	return func(ctx context.Context, query scan.Query, dir home.Dir, demo bool, version string) error {
		return native.Run(ctx, appID, desktop.Config{Query: query, Home: dir, Demo: demo, Version: version})
	}
}
