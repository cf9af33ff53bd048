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
	// open is nil unless rows can be opened. cursor then counts from the last row to the one that Enter opens.
	open   func(index int)
	cursor int
}

// NewLines returns a list that says empty while it has no rows.
func NewLines(empty string, count func() int, drawRow func(p *Painter, index int, area Rect)) *Lines {
	l := &Lines{count: count, drawRow: drawRow, empty: empty}
	l.extend(l, 0, 0, l.draw)
	l.OnKey = l.key
	return l
}

// OnOpen lets a row be opened with a click, or with the arrow keys and Enter.
func (l *Lines) OnOpen(open func(index int)) {
	l.open = open
	l.OnTap = func(at fyne.Position) {
		index := l.first() + int((at.Y-Gap/2)/lineHeight)
		if index < l.count()-l.back {
			l.cursor = l.count() - 1 - index
			open(index)
		}
	}
}

func (l *Lines) visible() int { return max(1, int((l.Size().Height-Gap)/lineHeight)) }

func (l *Lines) first() int { return max(0, l.count()-l.back-l.visible()) }

func (l *Lines) scroll(rows int) {
	l.back = max(0, min(l.back+rows, l.count()-l.visible()))
	l.cursor = max(l.back, min(l.cursor, l.back+l.visible()-1, l.count()-1))
}

func (l *Lines) key(key fyne.KeyName) bool {
	if IsEnter(key) && l.open != nil && l.count() > 0 {
		l.open(l.count() - 1 - l.cursor)
		return true
	}
	rows, used := map[fyne.KeyName]int{
		fyne.KeyUp: 1, fyne.KeyDown: -1, fyne.KeyPageUp: l.visible(), fyne.KeyPageDown: -l.visible(),
		fyne.KeyHome: l.count(), fyne.KeyEnd: -l.count(),
	}[key]
	if l.open != nil { // the cursor moves, and the list only as far as it must
		l.cursor += rows
		rows = min(l.cursor-l.back, 0) + max(l.cursor-(l.back+l.visible()-1), 0)
	}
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
	if l.cursor > 0 {
		l.cursor += count - l.known
	}
	l.known = count
	l.scroll(0)
	if count == 0 {
		p.Text(l.empty, p.Bounds.MidX(), p.Bounds.MidY(), Style{Tone: Muted, Align: fyne.TextAlignCenter})
	}
	first := l.first()
	for index := first; index < count-l.back; index++ {
		area := Rect{10, Gap/2 + float32(index-first)*lineHeight, p.Bounds.W - 28, lineHeight}
		if l.open != nil && p.Focused && index == count-1-l.cursor {
			p.Fill(Rect{area.X - 4, area.Y, area.W + 8, area.H}, p.Tint(Accent))
		}
		l.drawRow(p, index, area)
	}
	if count > visible {
		track := p.Bounds.Inset(4)
		thumb := max(24, track.H*float32(visible)/float32(count))
		top := (track.H - thumb) * float32(first) / float32(count-visible)
		p.Fill(Rect{track.Right() - 4, track.Y + top, 4, thumb}, p.StaleBar)
	}
}
