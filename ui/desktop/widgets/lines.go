package widgets

import (
	"fyne.io/fyne/v2"
)

// Lines shows a long list of rows, a screenful at a time. It stays at the end
// as rows are added, until it is scrolled away from there.
type Lines struct {
	Control
	// FromTop makes it stay where it is instead, which at first is the start.
	FromTop bool
	count   func() int
	drawRow func(p *Painter, index int, area Rect)
	empty   string
	// back is how many rows are hidden below the last one shown.
	back, known int
}

// NewLines returns a list that says empty while it has no rows.
func NewLines(empty string, count func() int, drawRow func(p *Painter, index int, area Rect)) *Lines {
	l := &Lines{count: count, drawRow: drawRow, empty: empty}
	l.extend(l, 0, 0, l.draw)
	l.OnKey = l.key
	return l
}

func (l *Lines) visible() int { return max(1, int((l.Size().Height-Gap)/lineHeight)) }

func (l *Lines) scroll(rows int) { l.back = max(0, min(l.back+rows, l.count()-l.visible())) }

func (l *Lines) key(key fyne.KeyName) bool {
	rows, used := map[fyne.KeyName]int{
		fyne.KeyUp: 1, fyne.KeyDown: -1, fyne.KeyPageUp: l.visible(), fyne.KeyPageDown: -l.visible(),
		fyne.KeyHome: l.count(), fyne.KeyEnd: -l.count(),
	}[key]
	l.scroll(rows)
	return used
}

func (l *Lines) Scrolled(event *fyne.ScrollEvent) {
	const pixelsPerRow = 8
	l.scroll(int(event.Scrolled.DY / pixelsPerRow))
	l.Refresh()
}

func (l *Lines) draw(p *Painter) {
	p.Card(p.Bounds)
	p.FocusRing()
	count, visible := l.count(), l.visible()
	if l.back > 0 || l.FromTop {
		l.back += count - l.known
	}
	l.known = count
	l.scroll(0)
	if count == 0 {
		p.Text(l.empty, p.Bounds.MidX(), p.Bounds.MidY(), Style{Tone: Muted, Align: fyne.TextAlignCenter})
	}
	first := max(0, count-l.back-visible)
	for index := first; index < count-l.back; index++ {
		l.drawRow(p, index, Rect{10, Gap/2 + float32(index-first)*lineHeight, p.Bounds.W - 28, lineHeight})
	}
	if count > visible {
		track := p.Bounds.Inset(4)
		thumb := max(24, track.H*float32(visible)/float32(count))
		top := (track.H - thumb) * float32(first) / float32(count-visible)
		p.Fill(Rect{track.Right() - 4, track.Y + top, 4, thumb}, p.StaleBar)
	}
}
