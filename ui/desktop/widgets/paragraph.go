package widgets

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
)

const lineHeight = 19

// Paragraph is text that wraps. With Boxed set it is a notice on a tinted
// ground. It takes no room while it is empty.
type Paragraph struct {
	Drawing
	style Style
	boxed bool
	text  string

	lines     []string
	wrappedAt float32
}

// NewParagraph returns plain text.
func NewParagraph(text string, style Style) *Paragraph {
	p := &Paragraph{style: style, text: text}
	p.extend(p, 0, 0, p.draw)
	p.Hidden = text == ""
	return p
}

// NewNotice returns text that stands out.
func NewNotice(text string, tone Tone) *Paragraph {
	p := NewParagraph(text, Style{Tone: tone})
	p.boxed = true
	return p
}

// Set changes the text, and reports whether it differs.
func (p *Paragraph) Set(text string, tone Tone) (changed bool) {
	if text == p.text && tone == p.style.Tone {
		return false
	}
	p.text, p.style.Tone, p.lines = text, tone, nil
	SetVisible(text != "", p)
	p.Refresh()
	return true
}

func (p *Paragraph) margins() (x, y float32) {
	if p.boxed {
		return 12, 6
	}
	return 0, 0
}

// HeightAt implements [Wrapper].
func (p *Paragraph) HeightAt(width float32) float32 {
	_, y := p.margins()
	return float32(len(p.wrapped(width)))*lineHeight + 2*y
}

func (p *Paragraph) MinSize() fyne.Size {
	if p.Size().Width == 0 {
		return fyne.NewSize(0, lineHeight)
	}
	return fyne.NewSize(0, p.HeightAt(p.Size().Width))
}

func (p *Paragraph) wrapped(width float32) []string {
	if p.lines == nil || width != p.wrappedAt {
		x, _ := p.margins()
		p.lines, p.wrappedAt = nil, width
		for line := range strings.SplitSeq(p.text, "\n") {
			p.lines = slices.Concat(p.lines, wrap(line, p.style, max(width-2*x, 80)))
		}
	}
	return p.lines
}

func wrap(text string, style Style, width float32) []string {
	var lines []string
	line := ""
	for _, word := range strings.Fields(text) {
		if longer := strings.TrimSpace(line + " " + word); line == "" || style.Measure(longer) <= width {
			line = longer
		} else {
			lines, line = append(lines, line), word
		}
		// A long path has no spaces to break at.
		for runes := []rune(line); style.Measure(line) > width && len(runes) > 1; runes = []rune(line) {
			fits := max(1, int(float32(len(runes))*width/style.Measure(line))-2)
			lines, line = append(lines, string(runes[:fits])), string(runes[fits:])
		}
	}
	return append(lines, line)
}

func (p *Paragraph) draw(painter *Painter) {
	x, y := p.margins()
	style := p.style
	if p.boxed {
		painter.Fill(painter.Bounds, painter.Tint(style.Tone))
		painter.Fill(Rect{W: 3, H: painter.Bounds.H}, painter.Ink(style.Tone))
		style.Tone = Plain
	}
	for i, line := range p.wrapped(painter.Bounds.W) {
		painter.Text(line, x, y+(float32(i)+0.5)*lineHeight, style)
	}
}

// NewLabel returns one line of text, as wide as it needs.
func NewLabel(text string, style Style) *Drawing {
	return NewDrawing(style.Measure(text)+2, lineHeight, func(p *Painter) { p.Text(text, 0, p.Bounds.MidY(), style) })
}
