package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Columns puts each object at the foot of the shortest of as many columns as fit.
func Columns(narrowest float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&columns{narrowest: narrowest, gap: Gap}, objects...)
}

// Stack puts objects one below the other.
func Stack(gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(&columns{gap: gap}, objects...)
}

// Card is a [Stack] on a panel, under a heading.
func Card(title string, gap float32, objects ...fyne.CanvasObject) *fyne.Container {
	panel := NewDrawing(0, 0, func(p *Painter) { p.Card(p.Bounds) })
	heading := NewLabel(title, Style{Bold: true})
	objects = slices.Concat([]fyne.CanvasObject{panel, heading}, objects)
	return container.New(&columns{gap: gap, margin: 10, backed: true}, objects...)
}

type columns struct {
	narrowest   float32 // 0 for a single column
	gap, margin float32
	backed      bool // the first object is the background
	width       float32
}

// arrange returns the height that the objects need.
func (c *columns) arrange(objects []fyne.CanvasObject, width float32, put func(fyne.CanvasObject, Rect)) float32 {
	if c.backed {
		objects = objects[1:]
	}
	width -= 2 * c.margin
	count := 1
	if c.narrowest > 0 {
		count = max(1, int((width+c.gap)/(c.narrowest+c.gap)))
	}
	each, feet := (width-c.gap*float32(count-1))/float32(count), make([]float32, count)
	for _, object := range objects {
		if object.Visible() {
			shortest, h := slices.Index(feet, slices.Min(feet)), HeightAt(object, each)
			put(object, Rect{c.margin + float32(shortest)*(each+c.gap), c.margin + feet[shortest], each, h})
			feet[shortest] += h + c.gap
		}
	}
	return max(slices.Max(feet)-c.gap, 0) + 2*c.margin
}

func (c *columns) heightAt(objects []fyne.CanvasObject, width float32) float32 {
	return c.arrange(objects, width, func(fyne.CanvasObject, Rect) {})
}

func (c *columns) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	c.width = size.Width
	if c.backed {
		objects[0].Resize(size)
	}
	c.arrange(objects, size.Width, place)
}

// MinSize asks for no width, so that no text can ever make the window grow.
func (c *columns) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if c.width == 0 {
		return fyne.Size{}
	}
	return fyne.NewSize(0, c.heightAt(objects, c.width))
}
