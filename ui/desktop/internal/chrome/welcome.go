package chrome

import (
	"errors"
	"packwright/app/scan"
	"packwright/internal/protocol/gateway"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
)

// NewWelcomePage stands in for a page that needs a pack. It says what is being done and what to check.
func NewWelcomePage(host Host) *shell.Page {
	heading := widgets.NewDrawing(0, 34, func(p *widgets.Painter) {
		text := "Not connected"
		if host.View().Active {
			text = "Looking for a pack"
		}
		p.Text(text, 0, p.Bounds.MidY(), widgets.Style{Size: 22, Bold: true})
	})
	doing, found, advice := shell.Plain(""), widgets.NewNotice("", widgets.Warning), shell.Muted("")
	buttons := widgets.Row(widgets.NewMainButton("Try the demo", host.TryDemo),
		widgets.NewButton("Give a new board its ID", func() { host.GoTo(shell.ToIDs) }),
		widgets.NewButton("Line settings…", func() { AskLineSettings(host) }))
	column := widgets.Stack(12, heading, doing, buttons, found, advice)
	scroll := container.NewVScroll(widgets.Centred(760, 24, column))
	return &shell.Page{Object: scroll, Scroll: scroll, Refresh: func(bool) {
		now, outcome, checklist := welcomeText(host.View(), host.Choice().Port)
		heading.Refresh()
		changed := []bool{
			doing.Set(now, widgets.Plain), found.Set(outcome, widgets.Warning), advice.Set(checklist, widgets.Muted),
		}
		if slices.Contains(changed, true) {
			column.Refresh()
			scroll.Refresh()
		}
	}}
}

func welcomeText(v shell.View, port string) (now, outcome, checklist string) {
	notFound, searched := errors.AsType[*scan.NotFound](v.Err)
	switch {
	case !v.Active:
		now = "Pick a port and press Connect, or try the demo, which needs no hardware."
	case v.Trying != "":
		now = v.Trying + ". Only read requests are sent."
	case searched && len(notFound.Attempts) > 0 || gateway.IsAddress(port):
		now = "No pack can be read yet. Packwright keeps trying, and connects by itself."
	default:
		now = "Plug in the adapter and power the boards. Packwright connects by itself."
	}
	if searched {
		return now, strings.Join(notFound.Findings(), "\n"), strings.Join(notFound.Advice(), "\n")
	}
	if v.Err != nil {
		outcome = shell.Sentences(v.Err.Error())
	}
	first := "the adapter is plugged in"
	if gateway.IsAddress(port) {
		first = "the gateway is on the network"
	}
	return now, outcome, "Check that " + first + ", that the boards have power, and that no other program has the port."
}
