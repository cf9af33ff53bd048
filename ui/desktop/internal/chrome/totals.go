package chrome

import (
	"fmt"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// drawTotals draws the right of the top bar: what is true of the whole pack.
// Each figure has a slot of its own, so that none moves as digits change.
func drawTotals(p *widgets.Painter, v shell.View, recording bool) {
	x, y := p.Bounds.W-4, p.Bounds.MidY()
	badge := func(text string, tone widgets.Tone) {
		style := widgets.Style{Color: p.OnInk, Bold: true, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
		area := widgets.Rect{Y: y - 11, W: style.Measure(text) + 16, H: 22}
		area.X = x - area.W
		p.Box(area, widgets.Shape{Fill: p.Ink(tone), Radius: 4})
		p.Text(text, area.MidX(), y, style)
		x = area.X - 12
	}
	figure := func(name, text string, slot float32, tone widgets.Tone) {
		style := widgets.Style{Size: widgets.LargeText, Bold: true, Tone: tone, Align: fyne.TextAlignTrailing}
		p.Text(text, x, y, style)
		x -= slot + p.Text(name, x-slot, y+1, widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignTrailing}) + 16
	}
	if v.Demo && v.Active {
		badge("DEMO", widgets.Warning)
	}
	if recording {
		badge("REC", widgets.Accent)
	}
	if v.Live == nil {
		return
	}
	if lowest, highest, ok := v.Extremes(); ok {
		figure("Spread", fmt.Sprintf("%d mV", highest.Voltage-lowest.Voltage), 84, widgets.Plain)
	}
	if sum, whole := v.StackVoltage(); sum > 0 {
		volts := protocol.Scale{Unit: protocol.Volt, Decimals: 1}.Format(protocol.Raw((sum + 50) / 100))
		if whole && v.Addresses == 0 {
			figure("Pack", volts, 80, widgets.Plain)
		} else {
			figure("Pack at least", volts, 80, widgets.Warning)
		}
	}
}
