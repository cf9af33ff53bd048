package live

import (
	"fmt"
	"math"
	"packwright/app/phrase"
	"packwright/internal/app/bank"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// shareWidth holds a pack's current and its share.
const shareWidth = 112

// drawBank puts a bank's totals at the top of an area, and returns the rest of it.
func drawBank(p *widgets.Painter, area widgets.Rect, family *protocol.Family, totals bank.Totals) widgets.Rect {
	const height, figureWidth = 56, 130
	card := widgets.Rect{X: area.X, Y: area.Y, W: area.W, H: height}
	p.Card(card)
	inner, about := card.Inset(12), widgets.Style{Tone: widgets.Muted}
	title, text := "Bank", phrase.Capital(family.Count(len(totals.Packs)))+", taken to be in parallel."
	if caveat := totals.Caveat(family); caveat != "" {
		text, about = caveat, widgets.Style{Tone: widgets.Warning, Bold: true}
	}
	x := inner.Right()
	if totals.Valid() {
		figures := []figure{
			{name: "Voltage", text: bank.Volts(totals.Voltage) + " V"},
			{name: "Total current", text: totals.Current.String()},
			{name: "Power", text: totals.Power()},
			{name: "Charge", text: fmt.Sprintf("%.0f %%", totals.Charge)},
		}
		x -= figureWidth * float32(len(figures))
		name := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
		value := widgets.Style{Size: widgets.LargeText, Bold: true, Align: fyne.TextAlignTrailing}
		for i, f := range figures {
			if totals.Partial() {
				f.name, value.Tone = f.name+", partial", widgets.Warning
			}
			right := x + figureWidth*float32(i+1)
			p.Text(f.name, right, card.Y+15, name)
			p.Text(f.text, right, card.Y+36, value)
		}
	}
	about.Width = x - inner.X
	p.Text(title, inner.X, card.Y+17, widgets.Style{Size: widgets.LargeText, Bold: true})
	p.Text(text, inner.X, card.Y+39, about)
	area.Y, area.H = card.Bottom()+widgets.Gap, area.H-height-widgets.Gap
	return area
}

// shareText is a pack's part of the bank's current, or "" while it has none.
func shareText(totals bank.Totals, id protocol.ID) string {
	pack, counted := totals.Pack(id)
	if !counted || !totals.Flowing() {
		return ""
	}
	return fmt.Sprintf("%d %%", int(math.Round(100*pack.CurrentShare)))
}

// drawShares adds each pack's current and share beside the rows of the heat map.
func (k *packPage) drawShares(p *widgets.Painter, totals bank.Totals) {
	currentX, shareX := k.grid.Right()+shareWidth*0.58, k.grid.Right()+shareWidth-4
	heading := widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText, Align: fyne.TextAlignTrailing}
	p.Text("Current", currentX, k.grid.Y-11, heading)
	p.Text("Share", shareX, k.grid.Y-11, heading)
	value := widgets.Style{Bold: true, Align: fyne.TextAlignTrailing}
	for row, id := range k.rows {
		if pack, counted := totals.Pack(id); counted {
			y := k.row(row).MidY()
			p.Text(pack.Current.String(), currentX, y, value)
			p.Text(shareText(totals, id), shareX, y, value)
		}
	}
}
