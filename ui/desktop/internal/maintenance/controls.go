package maintenance

import (
	"packwright/app/maintenance"
	"packwright/app/settings"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// controlsPage holds the controls, the settings file, and what the active board says about itself.
type controlsPage struct {
	host  Host
	scope *widgets.Segments
	form  SettingsForm
	built string
	// live holds the drawings that follow the active board.
	live []*widgets.Drawing
	// readOnly says why the active board takes no change, and changing holds the buttons that would make one.
	readOnly *widgets.Paragraph
	changing []fyne.Disableable
}

func newControlsPage(host Host, form SettingsForm) *shell.Page {
	c := &controlsPage{host: host, form: form, scope: widgets.NewSegments([]string{"Active ID", "All network"}, nil)}
	cards := widgets.Columns(480)
	scroll := container.NewVScroll(cards)
	heading := widgets.NewDrawing(0, 31, func(p *widgets.Painter) {
		shell.DrawBoardHeading(p, host.View(), host.View().Doubt())
	})
	return &shell.Page{Title: "Controls", Object: scroll, Scroll: scroll, Tools: heading, Refresh: func(bool) {
		if family := host.View().Family; family.Name != c.built {
			c.built, c.live = family.Name, []*widgets.Drawing{heading}
			c.readOnly, c.changing = widgets.NewNotice("", widgets.Accent), nil
			shell.Replace(cards, scroll, c.controlsCard(family), c.fileCard(family), c.infoCard(family))
		}
		if c.showAccess() {
			cards.Refresh()
			scroll.Refresh()
		}
		for _, drawing := range c.live {
			drawing.Refresh()
		}
	}}
}

// showAccess reports whether the notice changed.
func (c *controlsPage) showAccess() (changed bool) {
	v := c.host.View()
	text := ""
	if reason := v.Current.Identity.ReadOnly; reason != "" {
		text = shell.Sentences(v.CurrentName() + " is read-only: " + reason)
	}
	widgets.SetEnabled(text == "", c.changing...)
	return c.readOnly.Set(text, widgets.Accent)
}

// changeButton is a button that a read-only board disables.
func (c *controlsPage) changeButton(label string, tapped func()) *widgets.Button {
	button := widgets.NewButton(label, tapped)
	c.changing = append(c.changing, button)
	return button
}

func (c *controlsPage) follow(width, height float32, paint func(*widgets.Painter, shell.View)) *widgets.Drawing {
	drawing := widgets.NewDrawing(width, height, func(p *widgets.Painter) { paint(p, c.host.View()) })
	c.live = append(c.live, drawing)
	return drawing
}

func (c *controlsPage) controlsCard(family *protocol.Family) fyne.CanvasObject {
	if len(family.Controls) == 0 {
		return widgets.Card("Controls", widgets.Gap, c.readOnly, shell.Muted(family.Title+" boards have no controls."))
	}
	rows := []fyne.CanvasObject{c.readOnly, widgets.Row(shell.Label("Send to"), c.scope)}
	for _, control := range family.Controls {
		send := func(text string, on bool) fyne.CanvasObject {
			command := maintenance.Command{Control: control, On: on}
			return c.changeButton(text, func() { c.host.Command(command, c.scope.Chosen == 1) })
		}
		label := control.Label
		if control.Warning != "" {
			label += "…"
		}
		buttons := []fyne.CanvasObject{widgets.Wide(136, send(label, true))}
		if control.Switch {
			buttons = []fyne.CanvasObject{widgets.Wide(64, send("On", true)), widgets.Wide(64, send("Off", false))}
		}
		name := c.follow(0, 19, func(p *widgets.Painter, v shell.View) {
			x := 14 + p.Text(control.Label, 0, p.Bounds.MidY(), widgets.Style{})
			if on := v.Current.Reading.Flags[control.Shows]; control.Shows != "" && !v.Current.Stale {
				p.Lamp(x, p.Bounds.MidY(), widgets.Good, on)
				text, tone := controlState(control, on)
				p.Text(text, x+10, p.Bounds.MidY(), widgets.Style{Tone: tone})
			}
		})
		help := shell.Small(control.Help)
		rows = append(rows, widgets.Row(slices.Insert(buttons, 0, widgets.Grow(widgets.Stack(0, name, help)))...))
	}
	return widgets.Card("Controls", 12, rows...)
}

func (c *controlsPage) fileCard(family *protocol.Family) fyne.CanvasObject {
	if err := settings.Supported(family); err != nil {
		return widgets.Card("Settings file", widgets.Gap, shell.Muted(shell.Sentences(err.Error())))
	}
	return widgets.Card("Settings file", widgets.Gap,
		shell.Muted("A loaded file shows in the Settings tab, and changes nothing until it is written."),
		widgets.Row(widgets.NewButton("Load file…", c.form.Load), widgets.NewButton("Save file…", c.form.Save)),
		widgets.Row(c.changeButton("Write To Active ID", func() { c.form.Write(false) }),
			widgets.NewButton("Write To All Network", func() { c.form.Write(true) })))
}

func controlState(control protocol.Control, on bool) (string, widgets.Tone) {
	switch {
	case control.Switch && on:
		return "on", widgets.Good
	case control.Switch:
		return "off", widgets.Muted
	case on:
		return "yes", widgets.Good
	default:
		return "no", widgets.Muted
	}
}

func (c *controlsPage) infoCard(family *protocol.Family) fyne.CanvasObject {
	line := func(name string, text func(shell.View) string) *widgets.Drawing {
		return c.follow(0, 24, func(p *widgets.Painter, v shell.View) {
			p.Text(name, 0, p.Bounds.MidY(), widgets.Style{Tone: widgets.Muted})
			p.Text(text(v), 150, p.Bounds.MidY(), widgets.Style{Width: p.Bounds.W - 150})
		})
	}
	rows := []fyne.CanvasObject{line("Packwright", func(shell.View) string { return c.host.Version() })}
	for _, field := range family.Info {
		text := func(v shell.View) string { return v.Current.Identity.Info[field.Key] }
		row := widgets.Row(widgets.Grow(line(field.Label, text)))
		if field.MaxLen > 0 {
			row.Add(c.changeButton("Change…", func() { askText(c.host, field) }))
		}
		rows = append(rows, row)
	}
	rows = append(rows, shell.Muted(strings.Join(family.Remarks, " ")))
	return widgets.Card("Versions and serial number", 4, rows...)
}
