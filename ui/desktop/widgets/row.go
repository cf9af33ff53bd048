package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
)

// Row puts objects side by side, each in the middle of the row's height.
// Those marked by [Grow] share the spare width.
func Row(objects ...fyne.CanvasObject) *fyne.Container { return container.New(&row{}, objects...) }

// Grow marks an object in a [Row].
func Grow(object fyne.CanvasObject) fyne.CanvasObject {
	return container.New(&growing{}, object)
}

// Spring is empty space that grows.
func Spring() fyne.CanvasObject { return Grow(layout.NewSpacer()) }

// Wide gives an object a fixed width.
func Wide(width float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&growing{fixed: width}, object)
}

type growing struct{ fixed float32 }

func (g *growing) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }

func (g *growing) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(g.fixed, objects[0].MinSize().Height)
}

func (g *growing) heightAt(objects []fyne.CanvasObject, width float32) float32 {
	return HeightAt(objects[0], width)
}

type row struct{}

func (r *row) widths(objects []fyne.CanvasObject, width float32) []float32 {
	widths, spare := make([]float32, len(objects)), width+Gap
	var growers []int
	for i, object := range objects {
		if !object.Visible() {
			continue
		}
		widths[i] = object.MinSize().Width
		spare -= widths[i] + Gap
		if c, ok := object.(*fyne.Container); ok {
			if g, ok := c.Layout.(*growing); ok && g.fixed == 0 {
				growers = append(growers, i)
			}
		}
	}
	for _, i := range growers {
		widths[i] = max(spare, 0) / float32(len(growers))
	}
	return widths
}

func (r *row) heightAt(objects []fyne.CanvasObject, width float32) (height float32) {
	for i, w := range r.widths(objects, width) {
		if objects[i].Visible() {
			height = max(height, HeightAt(objects[i], w))
		}
	}
	return height
}

func (r *row) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	x := float32(0)
	for i, w := range r.widths(objects, size.Width) {
		if objects[i].Visible() {
			h := HeightAt(objects[i], w)
			place(objects[i], Rect{x, (size.Height - h) / 2, w, h})
			x += w + Gap
		}
	}
}

func (r *row) MinSize(objects []fyne.CanvasObject) (size fyne.Size) {
	for _, object := range objects {
		if object.Visible() {
			least := object.MinSize()
			size = fyne.NewSize(size.Width+least.Width+Gap, max(size.Height, least.Height))
		}
	}
	return fyne.NewSize(max(size.Width-Gap, 0), size.Height)
}
