package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// Drawing is a widget that a function paints. Refresh paints it again, and
// costs no repaint if the picture is the same.
type Drawing struct {
	widget.BaseWidget
	// Least is the minimum size.
	Least   fyne.Size
	paint   func(*Painter)
	self    fyne.Widget
	focused bool
}

// NewDrawing returns a drawing of at least the given size.
func NewDrawing(width, height float32, paint func(*Painter)) *Drawing {
	d := &Drawing{}
	d.extend(d, width, height, paint)
	return d
}

func (d *Drawing) extend(self fyne.Widget, width, height float32, paint func(*Painter)) {
	d.Least, d.paint, d.self = fyne.NewSize(width, height), paint, self
	d.ExtendBaseWidget(self)
}

func (d *Drawing) CreateRenderer() fyne.WidgetRenderer { return &drawingRenderer{drawing: d} }

type drawingRenderer struct {
	drawing *Drawing
	painter Painter
	objects []fyne.CanvasObject
}

func (r *drawingRenderer) Refresh() {
	d, p := r.drawing, &r.painter
	boxes, texts := p.boxesUsed, p.textsUsed
	p.Palette, p.Bounds, p.Focused = Colors(), Rect{W: d.Size().Width, H: d.Size().Height}, d.focused
	p.boxesUsed, p.textsUsed = 0, 0
	if p.Bounds.W > 0 && p.Bounds.H > 0 {
		d.paint(p)
	}
	if boxes == p.boxesUsed && texts == p.textsUsed {
		return
	}
	r.objects = make([]fyne.CanvasObject, 0, p.boxesUsed+p.textsUsed)
	for _, box := range p.boxes[:p.boxesUsed] {
		r.objects = append(r.objects, box)
	}
	for _, text := range p.texts[:p.textsUsed] {
		r.objects = append(r.objects, text)
	}
	canvas.Refresh(d.self)
}

func (r *drawingRenderer) Layout(fyne.Size)             { r.Refresh() }
func (r *drawingRenderer) MinSize() fyne.Size           { return r.drawing.Least }
func (r *drawingRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *drawingRenderer) Destroy()                     {}

// Control is a [Drawing] that takes the mouse and the keyboard. Its handlers may be nil.
type Control struct {
	Drawing
	OnTap func(at fyne.Position)
	// OnHover is told where the mouse is, or that it has left.
	OnHover func(at fyne.Position, inside bool)
	// OnKey reports whether it used the key.
	OnKey func(key fyne.KeyName) bool
}

// NewControl returns a control of at least the given size.
func NewControl(width, height float32, paint func(*Painter)) *Control {
	c := &Control{}
	c.extend(c, width, height, paint)
	return c
}

// NewLink returns a control that does one thing, on a click, Enter or Space.
func NewLink(width, height float32, paint func(*Painter), follow func()) *Control {
	c := NewControl(width, height, func(p *Painter) {
		paint(p)
		p.FocusRing()
	})
	c.OnTap = func(fyne.Position) { follow() }
	c.OnKey = func(key fyne.KeyName) bool {
		if IsEnter(key) {
			follow()
		}
		return IsEnter(key)
	}
	return c
}

// IsEnter reports whether a key activates what has the focus.
func IsEnter(key fyne.KeyName) bool {
	return key == fyne.KeyReturn || key == fyne.KeyEnter || key == fyne.KeySpace
}

func (c *Control) Tapped(event *fyne.PointEvent) {
	if c.OnTap != nil {
		c.OnTap(event.Position)
		c.Refresh()
	}
}

func (c *Control) TypedKey(event *fyne.KeyEvent) {
	if c.OnKey != nil && c.OnKey(event.Name) {
		c.Refresh()
	} else {
		passOn(c.self, event)
	}
}

func (c *Control) hover(at fyne.Position, inside bool) {
	if c.OnHover != nil {
		c.OnHover(at, inside)
		c.Refresh()
	}
}

func (c *Control) setFocused(focused bool) {
	c.focused = focused
	c.Refresh()
}

func (c *Control) MouseIn(event *desktop.MouseEvent)    { c.hover(event.Position, true) }
func (c *Control) MouseMoved(event *desktop.MouseEvent) { c.hover(event.Position, true) }
func (c *Control) MouseOut()                            { c.hover(fyne.Position{}, false) }
func (c *Control) FocusGained()                         { c.setFocused(true) }
func (c *Control) FocusLost()                           { c.setFocused(false) }
func (c *Control) TypedRune(rune)                       {}

func (c *Control) Cursor() desktop.Cursor {
	if c.OnTap != nil {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
