package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

// Gap is the space between things.
const Gap float32 = 8

// Wrapper is an object or a layout whose height depends on its width, which
// Fyne's own layouts only learn a frame late.
type Wrapper interface{ HeightAt(width float32) float32 }

type wrappingLayout interface {
	heightAt(objects []fyne.CanvasObject, width float32) float32
}

// HeightAt gives the height that any object needs at a width.
func HeightAt(object fyne.CanvasObject, width float32) float32 {
	if wrapper, ok := object.(Wrapper); ok {
		return wrapper.HeightAt(width)
	}
	if c, ok := object.(*fyne.Container); ok {
		if l, ok := c.Layout.(wrappingLayout); ok {
			return l.heightAt(c.Objects, width)
		}
	}
	return object.MinSize().Height
}

func place(object fyne.CanvasObject, r Rect) {
	object.Move(fyne.NewPos(r.X, r.Y))
	object.Resize(fyne.NewSize(r.W, r.H))
}

// Frame gives middle all the room that top and bottom, which may be nil, leave.
func Frame(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	objects := []fyne.CanvasObject{top, middle, bottom}
	objects = slices.DeleteFunc(objects, func(o fyne.CanvasObject) bool { return o == nil })
	return container.New(&frame{top, middle, bottom}, objects...)
}

// frame differs from Fyne's border in the order of its objects, which is the order of Tab.
type frame struct{ top, middle, bottom fyne.CanvasObject }

func edgeHeight(edge fyne.CanvasObject, width float32) (height, withGap float32) {
	if edge == nil || !edge.Visible() {
		return 0, 0
	}
	height = HeightAt(edge, width)
	if height == 0 {
		return 0, 0
	}
	return height, height + Gap
}

func (f *frame) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	topHeight, above := edgeHeight(f.top, size.Width)
	bottomHeight, below := edgeHeight(f.bottom, size.Width)
	if f.top != nil {
		place(f.top, Rect{W: size.Width, H: topHeight})
	}
	if f.bottom != nil {
		place(f.bottom, Rect{Y: size.Height - bottomHeight, W: size.Width, H: bottomHeight})
	}
	place(f.middle, Rect{Y: above, W: size.Width, H: size.Height - above - below})
}

func (f *frame) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// Margin puts space around an object.
func Margin(top, sides, bottom float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedLayout(top, bottom, sides, sides), object)
}

// Centred keeps an object no wider than widest, in the middle and top below the top.
func Centred(widest, top float32, object fyne.CanvasObject) *fyne.Container {
	return container.New(&centred{widest, top}, object)
}

type centred struct{ widest, top float32 }

func (c *centred) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	width := min(c.widest, size.Width)
	place(objects[0], Rect{(size.Width - width) / 2, c.top, width, HeightAt(objects[0], width)})
}

func (c *centred) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(0, c.top+objects[0].MinSize().Height)
}

// Beside gives left a fixed width and right the rest, both at full height.
func Beside(leftWidth float32, left, right fyne.CanvasObject) *fyne.Container {
	// Fyne's border puts the theme's padding between the two. The order of the objects is that of Tab.
	edge := container.New(layout.NewCustomPaddedLayout(0, 0, 0, Gap-theme.Padding()), Wide(leftWidth, left))
	return container.New(layout.NewBorderLayout(nil, nil, edge, nil), edge, right)
}
