package shell

import (
	"packwright/ui/desktop/widgets"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// Plain is a paragraph of ordinary text.
func Plain(text string) *widgets.Paragraph { return widgets.NewParagraph(text, widgets.Style{}) }

// Muted is a paragraph that explains.
func Muted(text string) *widgets.Paragraph {
	return widgets.NewParagraph(text, widgets.Style{Tone: widgets.Muted})
}

// Small is Muted in small print.
func Small(text string) *widgets.Paragraph {
	return widgets.NewParagraph(text, widgets.Style{Tone: widgets.Muted, Size: widgets.SmallText})
}

// Label names an input.
func Label(text string) *widgets.Drawing { return widgets.NewLabel(text, widgets.Style{}) }

// Strut is empty space of at least the given size.
func Strut(width, height float32) fyne.CanvasObject {
	strut := canvas.NewRectangle(nil)
	strut.SetMinSize(fyne.NewSize(width, height))
	return strut
}

// Replace gives a scrolled container new contents.
func Replace(c *fyne.Container, scroll *container.Scroll, objects ...fyne.CanvasObject) {
	c.Objects = objects
	c.Refresh()
	scroll.Refresh()
}

// DrawBoardHeading names the active board beside the page buttons, with a warning if there is one.
func DrawBoardHeading(p *widgets.Painter, v View, warning string) {
	DrawBoardRemark(p, v, warning, widgets.Warning)
}

// DrawBoardRemark is DrawBoardHeading with a remark in any tone.
func DrawBoardRemark(p *widgets.Painter, v View, remark string, tone widgets.Tone) {
	if v.Live == nil {
		return
	}
	y := p.Bounds.MidY()
	x := 14 + p.Text(v.CurrentName(), 0, y, widgets.Style{Size: widgets.LargeText, Bold: true})
	p.Text(remark, x, y+1, widgets.Style{Tone: tone, Bold: true, Width: p.Bounds.W - x})
}

// ShowNotes shows the doubts that came with the active board's reading.
func ShowNotes(notes *widgets.Paragraph, v View) (changed bool) {
	var lines []string
	for _, note := range v.Current.Reading.Notes {
		lines = append(lines, note.Text)
	}
	tone := widgets.Warning
	if _, impossible := v.Current.Reading.Impossible(); impossible {
		tone = widgets.Fault
	}
	if v.Current.Unreadable() { // its evidence and advice are too long for a heading
		lines, tone = []string{v.Current.Problem.Error()}, widgets.Fault
	}
	return notes.Set(Sentences(strings.Join(lines, "\n")), tone)
}

// Field is a named input in a dialog, lined up with the others.
func Field(name string, input fyne.CanvasObject) *fyne.Container {
	return widgets.Row(widgets.Wide(76, Label(name)), widgets.Grow(input))
}
