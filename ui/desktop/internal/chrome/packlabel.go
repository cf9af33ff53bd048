package chrome

import (
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// newPackLabel gives the pack's name and last visit. It lies over the tabs, and writes beside their titles.
func newPackLabel(host Host) *widgets.Drawing {
	const tabTitles, y = 380, 14
	return widgets.NewDrawing(0, 0, func(p *widgets.Painter) {
		v, x := host.View(), p.Bounds.W-4
		note := widgets.Style{Tone: widgets.Muted, Align: fyne.TextAlignTrailing, Width: (x - tabTitles) * 0.7}
		if v.PackShort {
			note.Tone, note.Bold = widgets.Warning, true
		}
		if v.PackNote != "" {
			x -= p.Text(v.PackNote, x, y, note) + 10
		}
		p.Text(v.PackName, x, y, widgets.Style{Bold: true, Align: fyne.TextAlignTrailing, Width: x - tabTitles})
	})
}
