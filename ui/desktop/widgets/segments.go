package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
)

// Segments is a row of joined buttons of which one is chosen. The arrow keys move the choice.
type Segments struct {
	Control
	Chosen  int
	labels  []string
	areas   []Rect
	changed func(index int)
}

// NewSegments returns the buttons with the first chosen. changed may be nil.
func NewSegments(labels []string, changed func(index int)) *Segments {
	const height, margin = 27, 14
	s := &Segments{labels: labels, changed: changed}
	x := float32(0)
	for _, label := range labels {
		width := Style{Bold: true}.Measure(label) + 2*margin
		s.areas, x = append(s.areas, Rect{x, 0, width, height}), x+width
	}
	s.extend(s, x, height, s.draw)
	s.OnTap = func(at fyne.Position) {
		s.Choose(slices.IndexFunc(s.areas, func(r Rect) bool { return at.X >= r.X && at.X < r.Right() }))
	}
	s.OnKey = func(key fyne.KeyName) bool {
		step := ArrowStep(key)
		s.Choose(s.Chosen + step)
		return step != 0
	}
	return s
}

// ArrowStep is -1 for the left arrow, 1 for the right, and 0 for any other key.
func ArrowStep(key fyne.KeyName) int {
	return map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1}[key]
}

// Choose makes a choice as the user would.
func (s *Segments) Choose(index int) {
	if index < 0 || index >= len(s.labels) || index == s.Chosen {
		return
	}
	s.Chosen = index
	s.Refresh()
	if s.changed != nil {
		s.changed(index)
	}
}

func (s *Segments) draw(p *Painter) {
	p.Box(Rect{W: s.Least.Width, H: s.Least.Height}, Shape{Fill: p.Panel, Stroke: p.Grid, Radius: 4})
	for i, area := range s.areas {
		style := Style{Tone: Muted, Align: fyne.TextAlignCenter}
		if i == s.Chosen {
			chosen := Shape{Fill: p.Tint(Accent), Stroke: p.Ink(Accent), Radius: 4}
			if p.Focused {
				chosen.StrokeWidth = 2.5
			}
			p.Box(area, chosen)
			style.Tone, style.Bold = Accent, true
		}
		p.Text(s.labels[i], area.MidX(), area.MidY(), style)
	}
}
