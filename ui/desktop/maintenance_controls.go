package desktop

import (
	"fmt"
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

// controlsPage holds the controls, the settings file, and what the active board says about itself.
type controlsPage struct {
	w     *Window
	scope *widgets.Segments
	built string
	// live holds the drawings that follow the active board.
	live []*widgets.Drawing
}

func newControlsPage(w *Window) *page {
	c := &controlsPage{w: w, scope: widgets.NewSegments([]string{"Active ID", "All network"}, nil)}
	cards := widgets.Columns(480)
	scroll := scrolled(cards)
	heading := widgets.NewDrawing(0, 31, func(p *widgets.Painter) { drawBoardHeading(p, w.view, w.view.doubt()) })
	return &page{title: "Controls", object: scroll, scroll: scroll, tools: heading, refresh: func(bool) {
		if family := w.view.Family; family.Name != c.built {
			c.built, c.live = family.Name, []*widgets.Drawing{heading}
			replace(cards, scroll, c.controlsCard(family), c.fileCard(family), c.infoCard(family))
		}
		for _, drawing := range c.live {
			drawing.Refresh()
		}
	}}
}

func (c *controlsPage) follow(width, height float32, paint func(*widgets.Painter, view)) *widgets.Drawing {
	drawing := widgets.NewDrawing(width, height, func(p *widgets.Painter) { paint(p, c.w.view) })
	c.live = append(c.live, drawing)
	return drawing
}

func (c *controlsPage) controlsCard(family *protocol.Family) fyne.CanvasObject {
	if len(family.Controls) == 0 {
		return widgets.Card("Controls", widgets.Gap, muted(fmt.Sprintf("%s boards have no controls.", family.Title)))
	}
	rows := []fyne.CanvasObject{widgets.Row(label("Send to"), c.scope)}
	for _, control := range family.Controls {
		send := func(text string, on bool) fyne.CanvasObject {
			return widgets.NewButton(text, func() { c.w.command(maintenance.Command{Control: control, On: on}, c.scope.Chosen == 1) })
		}
		buttons := []fyne.CanvasObject{widgets.Wide(136, send(control.Label+either(control.Warning == "", "", "…"), true))}
		if control.Switch {
			buttons = []fyne.CanvasObject{widgets.Wide(64, send("On", true)), widgets.Wide(64, send("Off", false))}
		}
		name := c.follow(0, 19, func(p *widgets.Painter, v view) {
			x := 14 + p.Text(control.Label, 0, p.Bounds.MidY(), widgets.Style{})
			if on := v.active.Reading.Flags[control.Shows]; control.Shows != "" && !v.active.Stale {
				p.Lamp(x, p.Bounds.MidY(), widgets.Good, on)
				p.Text(either(control.Switch, either(on, "on", "off"), either(on, "yes", "no")), x+10, p.Bounds.MidY(), widgets.Style{Tone: either(on, widgets.Good, widgets.Muted)})
			}
		})
		help := widgets.NewParagraph(control.Help, widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText})
		rows = append(rows, widgets.Row(slices.Concat([]fyne.CanvasObject{widgets.Grow(widgets.Stack(0, name, help))}, buttons)...))
	}
	return widgets.Card("Controls", 12, rows...)
}

func (c *controlsPage) fileCard(family *protocol.Family) fyne.CanvasObject {
	t := c.w.settings
	if err := settings.Supported(family); err != nil {
		return widgets.Card("Settings file", widgets.Gap, muted(sentences(err.Error())))
	}
	return widgets.Card("Settings file", widgets.Gap,
		muted("A loaded file shows in the Settings tab, and changes nothing until it is written."),
		widgets.Row(widgets.NewButton("Load file…", t.load), widgets.NewButton("Save file…", t.save)),
		widgets.Row(widgets.NewButton("Write To Active ID", func() { t.write(false) }), widgets.NewButton("Write To All Network", func() { t.write(true) })))
}

func (c *controlsPage) infoCard(family *protocol.Family) fyne.CanvasObject {
	line := func(name string, text func(view) string) *widgets.Drawing {
		return c.follow(0, 24, func(p *widgets.Painter, v view) {
			p.Text(name, 0, p.Bounds.MidY(), widgets.Style{Tone: widgets.Muted})
			p.Text(text(v), 150, p.Bounds.MidY(), widgets.Style{Width: p.Bounds.W - 150})
		})
	}
	rows := []fyne.CanvasObject{line("Packwright", func(view) string { return c.w.config.Version })}
	for _, field := range family.Info {
		row := widgets.Row(widgets.Grow(line(field.Label, func(v view) string { return v.active.Identity.Info[field.Key] })))
		if field.MaxLen > 0 {
			row.Add(widgets.NewButton("Change…", func() { c.w.askText(field) }))
		}
		rows = append(rows, row)
	}
	return widgets.Card("Versions and serial number", 4, append(rows, muted(strings.Join(family.Remarks, " ")))...)
}
