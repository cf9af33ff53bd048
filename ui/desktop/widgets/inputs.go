package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives every key to the focused widget alone. These inputs pass on the
// keys that belong to the window: Escape, and the keys that scroll a page.
func passOn(from fyne.CanvasObject, event *fyne.KeyEvent) (passed bool) {
	if event.Name != fyne.KeyEscape && event.Name != fyne.KeyPageUp && event.Name != fyne.KeyPageDown {
		return false
	}
	if c := fyne.CurrentApp().Driver().CanvasForObject(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(event)
	}
	return true
}

// Button is Fyne's, and takes Enter as well as Space.
type Button struct {
	widget.Button
	focused bool
}

// NewButton returns a button.
func NewButton(label string, tapped func()) *Button {
	b := &Button{Button: widget.Button{Text: label, OnTapped: tapped}}
	b.ExtendBaseWidget(b)
	return b
}

// NewMainButton returns the button for the usual next step.
func NewMainButton(label string, tapped func()) *Button {
	b := NewButton(label, tapped)
	b.Importance = widget.HighImportance
	return b
}

// MinSize leaves room at the sides, which the compact theme would not.
func (b *Button) MinSize() fyne.Size { return b.Button.MinSize().AddWidthHeight(14, 0) }

// SetText repaints only for a change.
func (b *Button) SetText(text string) {
	if b.Text != text {
		b.Button.SetText(text)
	}
}

// CreateRenderer adds a ring for the focus, which a tint alone does not show on a coloured button.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	return bordered{b.Button.CreateRenderer(), NewDrawing(0, 0, func(p *Painter) {
		if b.focused {
			p.Box(p.Bounds, Shape{Stroke: p.Ink(Plain), StrokeWidth: 2, Radius: 4})
		}
	})}
}

func (b *Button) FocusGained() {
	b.focused = true
	b.Button.FocusGained()
}

func (b *Button) FocusLost() {
	b.focused = false
	b.Button.FocusLost()
}

func (b *Button) TypedKey(event *fyne.KeyEvent) {
	if !passOn(b, event) && IsEnter(event.Name) {
		b.Tapped(nil)
	}
}

// Entry is Fyne's. It leaves the mouse wheel to the page, and can be filled without looking edited.
type Entry struct{ widget.Entry }

// NewEntry returns a field that scrolls its text.
func NewEntry(text string) *Entry {
	e := &Entry{}
	e.Text, e.Wrapping = text, fyne.TextWrap(fyne.TextTruncateClip)
	e.CursorColumn = len([]rune(text))
	e.ExtendBaseWidget(e)
	return e
}

// NewNumberEntry returns a field for a few digits.
func NewNumberEntry() *Entry {
	e := NewEntry("")
	e.Wrapping, e.Scroll = fyne.TextWrapOff, fyne.ScrollNone
	return e
}

// Fill sets the text without calling OnChanged.
func (e *Entry) Fill(text string) {
	if e.Text != text {
		changed := e.OnChanged
		e.OnChanged = nil
		e.SetText(text)
		e.OnChanged = changed
	}
}

func (e *Entry) TypedKey(event *fyne.KeyEvent) {
	if !passOn(e, event) {
		e.Entry.TypedKey(event)
	}
}

// AcceptsTab is false even for several lines, so that Tab always moves on.
func (e *Entry) AcceptsTab() bool { return false }

// Select is Fyne's, and can be set without looking edited.
type Select struct{ widget.Select }

// NewSelect returns a choice with one option selected.
func NewSelect(options []string, selected string, changed func(string)) *Select {
	s := &Select{}
	s.Options, s.Selected, s.OnChanged, s.PlaceHolder = options, selected, changed, " "
	s.ExtendBaseWidget(s)
	return s
}

// Fill sets the selection without calling OnChanged.
func (s *Select) Fill(selected string) {
	if s.Selected != selected {
		s.Selected = selected
		s.Refresh()
	}
}

// CreateRenderer adds the border that a field has, without which a choice vanishes on a panel.
func (s *Select) CreateRenderer() fyne.WidgetRenderer {
	border := NewDrawing(0, 0, func(p *Painter) {
		p.Box(p.Bounds.Inset(0.5), Shape{Stroke: Mix(p.Panel, p.Ink(Muted), 0.5), Radius: 4})
	})
	return bordered{s.Select.CreateRenderer(), border}
}

type bordered struct {
	fyne.WidgetRenderer
	border *Drawing
}

func (b bordered) Objects() []fyne.CanvasObject {
	return slices.Concat(b.WidgetRenderer.Objects(), []fyne.CanvasObject{b.border})
}

func (b bordered) Layout(size fyne.Size) {
	b.WidgetRenderer.Layout(size)
	b.border.Resize(size)
}

func (b bordered) Refresh() {
	b.WidgetRenderer.Refresh()
	b.border.Refresh()
}

func (s *Select) TypedKey(event *fyne.KeyEvent) {
	if !passOn(s, event) {
		s.Select.TypedKey(event)
	}
}

// Check is Fyne's.
type Check struct{ widget.Check }

// NewCheck returns a tick box.
func NewCheck(label string, checked bool, changed func(bool)) *Check {
	c := &Check{}
	c.Text, c.Checked, c.OnChanged = label, checked, changed
	c.ExtendBaseWidget(c)
	return c
}

func (c *Check) TypedKey(event *fyne.KeyEvent) {
	if !passOn(c, event) {
		c.Check.TypedKey(event)
	}
}

// SetEnabled repaints only for a change.
func SetEnabled(enabled bool, inputs ...fyne.Disableable) {
	for _, input := range inputs {
		if enabled && input.Disabled() {
			input.Enable()
		} else if !enabled && !input.Disabled() {
			input.Disable()
		}
	}
}

// SetVisible repaints only for a change, and reports whether there was one.
func SetVisible(visible bool, object fyne.CanvasObject) (changed bool) {
	if object.Visible() == visible {
		return false
	}
	if visible {
		object.Show()
	} else {
		object.Hide()
	}
	return true
}
