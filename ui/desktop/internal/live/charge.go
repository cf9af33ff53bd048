package live

import (
	"packwright/app/monitor"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// drawCharge takes the bar chart's place for a board that reports no cells.
func drawCharge(p *widgets.Painter, area widgets.Rect, v shell.View) {
	r, tone, fill := v.Current.Reading, widgets.Plain, p.Bar
	if v.Current.Stale {
		tone, fill = widgets.Muted, p.StaleBar
	}
	large := widgets.Style{Size: 30, Bold: true, Tone: tone, Align: fyne.TextAlignCenter}
	battery := widgets.Rect{X: area.X + area.W*0.12, Y: area.Y + area.H*0.2, W: area.W * 0.74, H: area.H * 0.34}
	if charge, ok := v.Family.Value(protocol.RoleCharge); ok {
		outline := p.Ink(widgets.Muted)
		p.Box(battery, widgets.Shape{Stroke: outline, StrokeWidth: 3, Radius: 10})
		pole := widgets.Rect{X: battery.Right() + 3, Y: battery.MidY() - battery.H/6, W: 10, H: battery.H / 3}
		p.Box(pole, widgets.Shape{Fill: outline, Radius: 3})
		level := battery.Inset(8)
		level.W *= chargeShare(v.Family, r)
		p.Box(level, widgets.Shape{Fill: fill, Radius: 4})
		p.Text(charge.Label+" "+charge.Text(r), battery.MidX(), area.Y+area.H*0.1, large)
	}
	var figures []figure
	for _, role := range []protocol.Role{protocol.RoleVoltage, protocol.RoleCurrent} {
		if value, ok := v.Family.Value(role); ok {
			figures = append(figures, figure{name: value.Label, text: value.Text(r)})
		}
	}
	figures = append(figures, timeLeftFigure(v.Family, r))
	for i, f := range figures {
		x := area.X + area.W*(float32(i)+0.5)/float32(len(figures))
		p.Text(f.name, x, area.Y+area.H*0.7, widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignCenter})
		style := large
		if f.absent {
			style.Tone, style.Bold = widgets.Muted, false
		}
		p.Text(f.text, x, area.Y+area.H*0.7+34, style)
	}
}

// chargeShare is the state of charge, from 0 to 1.
func chargeShare(family *protocol.Family, r protocol.Reading) float32 {
	charge, _ := family.Milli(r, protocol.RoleCharge)
	return min(max(float32(charge)/100_000, 0), 1)
}

func timeLeftFigure(family *protocol.Family, r protocol.Reading) figure {
	left, ok := monitor.TimeLeftOf(family, r)
	if !ok {
		return figure{name: "Time left", text: "not known", absent: true}
	}
	name := "Time to empty"
	if left.ToFull {
		name = "Time to full"
	}
	if left.Estimated {
		name += ", estimated"
	}
	return figure{name: name, text: shell.ShortDuration(left.Duration)}
}
