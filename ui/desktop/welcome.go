package desktop

import (
	"errors"
	"packwright/app/scan"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
)

// newWelcomePage stands in for a page that needs a pack. It says what is being done and what to check.
func newWelcomePage(w *Window) *page {
	heading := widgets.NewDrawing(0, 34, func(p *widgets.Painter) {
		text := either(w.view.Active, "Looking for a pack", "Not connected")
		p.Text(text, 0, p.Bounds.MidY(), widgets.Style{Size: 22, Bold: true})
	})
	doing, found, advice := plain(""), widgets.NewNotice("", widgets.Warning), muted("")
	buttons := widgets.Row(widgets.NewMainButton("Try the demo", w.link.tryDemo),
		widgets.NewButton("Give a new board its ID", func() { w.goTo(toIDs) }),
		widgets.NewButton("Line settings…", w.link.askLineSettings))
	column := widgets.Stack(12, heading, doing, buttons, found, advice)
	scroll := scrolled(widgets.Centred(760, 24, column))
	return &page{object: scroll, scroll: scroll, refresh: func(bool) {
		now, outcome, checklist := welcomeText(w.view)
		heading.Refresh()
		changed := []bool{doing.Set(now, widgets.Plain), found.Set(outcome, widgets.Warning), advice.Set(checklist, widgets.Muted)}
		if slices.Contains(changed, true) {
			column.Refresh()
			scroll.Refresh()
		}
	}}
}

func welcomeText(v view) (now, outcome, checklist string) {
	switch {
	case !v.Active:
		now = "Pick a port and press Connect, or try the demo, which needs no hardware."
	case v.Trying != "":
		now = v.Trying + ". Only read requests are sent."
	default:
		now = "Plug in the adapter and power the boards. Packwright connects by itself."
	}
	checklist = "Check that the adapter is plugged in, that the boards have power, and that no other program has the port."
	if notFound := (*scan.NotFound)(nil); errors.As(v.Err, &notFound) {
		return now, strings.Join(notFound.Findings(), "\n"), strings.Join(notFound.Advice(), "\n")
	}
	if v.Err != nil {
		outcome = sentences(v.Err.Error())
	}
	return now, outcome, checklist
}
