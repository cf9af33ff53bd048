//go:build !nogui

package native

import (
	"context"
	"packwright/internal/system/chooser"
	"packwright/internal/system/launch"
	"packwright/internal/system/power"
	"packwright/ui/desktop/internal/shell"
)

// system gives the window the real desktop. owner is set once the window has been shown.
func system(owner *uintptr) shell.System {
	services := shell.System{KeepAwake: power.KeepAwake, Open: launch.Open}
	if chooser.Available() {
		services.Choose = func(ctx context.Context, request chooser.Request) (string, error) {
			request.Owner = *owner
			return chooser.Choose(ctx, request)
		}
	}
	return services
}
