package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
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
	return container.New(&columns{gap: gap, margin: 10, backed: true}, slices.Concat([]fyne.CanvasObject{panel, heading}, objects)...)
}

type columns struct {
	narrowest   float32 // 0 for a single column
	gap, margin float32
	backed      bool // the first object is the background
	width       float32
}

func (c *columns) arrange(objects []fyne.CanvasObject, width float32, put func(fyne.CanvasObject, Rect)) (height float32) {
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
	if c.width = size.Width; c.backed {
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

// Frame gives middle all the room that top and bottom, which may be nil, leave.
func Frame(top, middle, bottom fyne.CanvasObject) *fyne.Container {
	objects := slices.DeleteFunc([]fyne.CanvasObject{top, middle, bottom}, func(o fyne.CanvasObject) bool { return o == nil })
	return container.New(&frame{top, middle, bottom}, objects...)
}

// frame differs from Fyne's border in the order of its objects, which is the order of Tab.
type frame struct{ top, middle, bottom fyne.CanvasObject }

func edgeHeight(edge fyne.CanvasObject, width float32) (height, withGap float32) {
	if edge == nil || !edge.Visible() {
		return 0, 0
	}
	if height = HeightAt(edge, width); height == 0 {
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
	return container.New(&beside{leftWidth}, left, right)
}

type beside struct{ leftWidth float32 }

func (b *beside) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	place(objects[0], Rect{W: b.leftWidth, H: size.Height})
	place(objects[1], Rect{X: b.leftWidth + Gap, W: size.Width - b.leftWidth - Gap, H: size.Height})
}

func (b *beside) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }
