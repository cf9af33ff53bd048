package widgets

import (
	"cmp"
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Rect is an area of a drawing.
type Rect struct{ X, Y, W, H float32 }

// Right is the area's right edge.
func (r Rect) Right() float32 { return r.X + r.W }

// Bottom is the area's lower edge.
func (r Rect) Bottom() float32 { return r.Y + r.H }

// MidX is the middle from left to right.
func (r Rect) MidX() float32 { return r.X + r.W/2 }

// MidY is the middle from top to bottom.
func (r Rect) MidY() float32 { return r.Y + r.H/2 }

// Inset moves all four edges inwards.
func (r Rect) Inset(by float32) Rect { return Rect{r.X + by, r.Y + by, r.W - 2*by, r.H - 2*by} }

// Holds reports whether a point is in the area.
func (r Rect) Holds(at fyne.Position) bool {
	return at.X >= r.X && at.X < r.Right() && at.Y >= r.Y && at.Y < r.Bottom()
}

// Shape is how an area is drawn.
type Shape struct {
	Fill, Stroke color.NRGBA
	// StrokeWidth is 1 if there is a Stroke and it is 0.
	StrokeWidth, Radius float32
}

// Style is how text is drawn.
type Style struct {
	Tone Tone
	// Color, if set, takes the tone's place.
	Color      color.NRGBA
	Size       float32 // NormalText if 0
	Bold, Mono bool
	Align      fyne.TextAlign
	// Width, if set, cuts longer text short.
	Width float32
}

// Measure gives the width of text.
func (s Style) Measure(text string) float32 { return s.measure(text).Width }

func (s Style) measure(text string) fyne.Size {
	return fyne.MeasureText(text, cmp.Or(s.Size, NormalText), fyne.TextStyle{Bold: s.Bold, Monospace: s.Mono})
}

func (s Style) shorten(text string) string {
	if s.Width == 0 {
		return text
	}
	width := s.Measure(text)
	if width <= s.Width {
		return text
	}
	runes := []rune(text)
	for keep := int(float32(len(runes)) * s.Width / width); keep > 0; keep-- {
		if short := strings.TrimSpace(string(runes[:keep])) + "…"; s.Measure(short) <= s.Width {
			return short
		}
	}
	return ""
}

// Painter draws with shapes that are allocated once, and touches only those
// that change: in Fyne any change repaints the whole window. Text always lies
// above areas.
type Painter struct {
	Palette
	// Bounds is the whole drawing.
	Bounds Rect
	// Focused is set while the drawing has the keyboard.
	Focused bool

	boxes                []*canvas.Rectangle
	texts                []*canvas.Text
	boxesUsed, textsUsed int
}

// Box draws an area.
func (p *Painter) Box(r Rect, shape Shape) {
	if p.boxesUsed == len(p.boxes) {
		p.boxes = append(p.boxes, &canvas.Rectangle{})
	}
	box := p.boxes[p.boxesUsed]
	p.boxesUsed++
	if shape.Stroke.A != 0 {
		shape.StrokeWidth = cmp.Or(shape.StrokeWidth, 1)
	}
	at, size := fyne.NewPos(r.X, r.Y), fyne.NewSize(max(r.W, 0), max(r.H, 0))
	if box.Position() == at && box.Size() == size && box.FillColor == shape.Fill && box.StrokeColor == shape.Stroke &&
		box.StrokeWidth == shape.StrokeWidth && box.CornerRadius == shape.Radius {
		return
	}
	box.FillColor, box.CornerRadius = shape.Fill, shape.Radius
	box.StrokeColor, box.StrokeWidth = shape.Stroke, shape.StrokeWidth
	box.Move(at)
	box.Resize(size)
	box.Refresh()
}

// Fill draws a plain area or, if it is thin, a line.
func (p *Painter) Fill(r Rect, fill color.NRGBA) { p.Box(r, Shape{Fill: fill}) }

// Card draws a panel's outline.
func (p *Painter) Card(r Rect) { p.Outline(r, 1, p.Grid) }

// Outline frames an area with four lines. One large shape would cost every pixel
// inside it at each repaint, which shows where OpenGL runs in software.
func (p *Painter) Outline(r Rect, width float32, ink color.NRGBA) {
	p.Fill(Rect{r.X, r.Y, r.W, width}, ink)
	p.Fill(Rect{r.X, r.Bottom() - width, r.W, width}, ink)
	p.Fill(Rect{r.X, r.Y, width, r.H}, ink)
	p.Fill(Rect{r.Right() - width, r.Y, width, r.H}, ink)
}

// FocusRing frames the drawing while it has the keyboard.
func (p *Painter) FocusRing() {
	if p.Focused {
		p.Outline(p.Bounds, 2, p.Ink(Accent))
	}
}

// Lamp draws a dot around a point: filled when it is lit, else a ring.
func (p *Painter) Lamp(x, y float32, tone Tone, lit bool) {
	const radius = 5
	shape := Shape{Stroke: p.Ink(Muted), Radius: radius}
	if lit {
		shape = Shape{Fill: p.Ink(tone), Radius: radius}
	}
	p.Box(Rect{x - radius, y - radius, 2 * radius, 2 * radius}, shape)
}

// Text draws one line whose middle is at height y, and returns its width.
func (p *Painter) Text(text string, x, y float32, style Style) float32 {
	text = style.shorten(text)
	if text == "" {
		return 0
	}
	if p.textsUsed == len(p.texts) {
		p.texts = append(p.texts, &canvas.Text{})
	}
	object := p.texts[p.textsUsed]
	p.textsUsed++
	size := style.measure(text)
	switch style.Align {
	case fyne.TextAlignCenter:
		x -= size.Width / 2
	case fyne.TextAlignTrailing:
		x -= size.Width
	case fyne.TextAlignLeading:
	}
	ink, points := cmp.Or(style.Color, p.Ink(style.Tone)), cmp.Or(style.Size, NormalText)
	font := fyne.TextStyle{Bold: style.Bold, Monospace: style.Mono}
	at := fyne.NewPos(float32(int(x+0.5)), float32(int(y-size.Height/2+0.5))) // between pixels it would blur
	sameLook := object.Color == ink && object.TextSize == points && object.TextStyle == font
	if object.Text != text || !sameLook || object.Position() != at {
		object.Text, object.Color, object.TextSize, object.TextStyle = text, ink, points, font
		object.Move(at)
		object.Resize(size)
		object.Refresh()
	}
	return size.Width
}
