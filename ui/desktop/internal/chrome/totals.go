package chrome

import (
	"fmt"
	"packwright/app/phrase"
	"packwright/internal/app/bank"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"time"

	"fyne.io/fyne/v2"
)

// total is one figure of the header. It has a slot of its own, so that none moves as digits change.
type total struct {
	// name may be "", for a figure that goes with the one before.
	name, text string
	slot       float32
	tone       widgets.Tone
}

func (t total) width() float32 {
	if t.name == "" {
		return t.slot
	}
	return t.slot + widgets.Style{}.Measure(t.name) + 16
}

// totalsBar is the right of the top bar: what is true of the whole pack.
type totalsBar struct {
	host    Host
	drawing *widgets.Drawing
	shown   []total
	beat    shell.Beat
}

func newTotalsBar(host Host) *totalsBar {
	b := &totalsBar{host: host}
	b.drawing = widgets.NewDrawing(0, 31, b.draw)
	return b
}

// refresh renews the digits once a second, and at once when a figure comes, goes or turns partial.
func (b *totalsBar) refresh() {
	v := b.host.View()
	var totals []total
	if v.Live != nil {
		totals = totalsOf(v)
	}
	alike := slices.EqualFunc(b.shown, totals, func(x, y total) bool { return x.name == y.name })
	if b.beat.Due(v, time.Second) || !alike {
		b.shown = totals
	}
	b.drawing.Refresh()
}

func (b *totalsBar) draw(p *widgets.Painter) {
	v := b.host.View()
	x, y := p.Bounds.W-4, p.Bounds.MidY()
	badge := func(text string, tone widgets.Tone) {
		style := widgets.Style{Color: p.OnInk, Bold: true, Size: widgets.SmallText, Align: fyne.TextAlignCenter}
		area := widgets.Rect{Y: y - 11, W: style.Measure(text) + 16, H: 22}
		area.X = x - area.W
		p.Box(area, widgets.Shape{Fill: p.Ink(tone), Radius: 4})
		p.Text(text, area.MidX(), y, style)
		x = area.X - 12
	}
	if v.Demo && v.Active {
		badge("DEMO", widgets.Warning)
	}
	if b.host.IsRecording() {
		badge("REC", widgets.Accent)
	}
	for _, t := range slices.Backward(fitting(b.shown, x)) {
		style := widgets.Style{Size: widgets.LargeText, Bold: true, Tone: t.tone, Align: fyne.TextAlignTrailing}
		p.Text(t.text, x, y, style)
		p.Text(t.name, x-t.slot, y+1, widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignTrailing})
		x -= t.width()
	}
}

// fitting leaves out the last figures where the window is too narrow for all.
func fitting(totals []total, room float32) []total {
	for i, t := range totals {
		room -= t.width()
		if room < 0 {
			return totals[:i]
		}
	}
	return totals
}

// totalsOf lists the figures from left to right, which is also from most to least important.
func totalsOf(v shell.View) []total {
	var totals []total
	searching := v.Addresses > 0
	if sum, whole := v.StackVoltage(); sum > 0 {
		volts := protocol.Scale{Unit: protocol.Volt, Decimals: 1}.Format(protocol.Raw((sum + 50) / 100))
		stack := total{name: "Pack", text: volts, slot: 80}
		if !whole || searching {
			stack.name, stack.tone = "Pack at least", widgets.Warning
		}
		totals = append(totals, stack)
	}
	if sums, isBank := bank.Now(v.Snapshot); isBank {
		totals = append(totals, bankTotals(sums, searching)...)
	} else if sums, alone := bank.Alone(v.Snapshot); alone {
		totals = append(totals, batteryTotals(sums, phrase.Capital(v.Family.Board(v.Boards[0].ID)), widgets.Plain)...)
	}
	if lowest, highest, ok := v.Extremes(); ok {
		spread := fmt.Sprintf("%d mV", highest.Voltage-lowest.Voltage)
		totals = append(totals, total{name: "Spread", text: spread, slot: 84})
	}
	return totals
}

func bankTotals(sums bank.Totals, searching bool) []total {
	if sums.NotParallel {
		return []total{{name: "Packs", text: "not in parallel", slot: 130, tone: widgets.Warning}}
	}
	if !sums.Valid() {
		return nil
	}
	name, tone := "Bank", widgets.Plain
	if sums.Partial() || searching {
		name, tone = "Bank, partial", widgets.Warning
	}
	return batteryTotals(sums, name, tone)
}

// batteryTotals names the charge, since a bare percentage beside a current could be a share of it.
func batteryTotals(sums bank.Totals, name string, tone widgets.Tone) []total {
	return []total{
		{name: name, text: bank.Volts(sums.Voltage) + " V", slot: 72, tone: tone},
		{text: sums.Current.String(), slot: 86, tone: tone},
		{text: sums.Power(), slot: 96, tone: tone},
		{name: "Charge", text: fmt.Sprintf("%.0f %%", sums.Charge), slot: 56, tone: tone},
	}
}
