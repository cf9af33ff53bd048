package desktop

import (
	"fmt"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"

	"fyne.io/fyne/v2"
)

// strip is the row of board buttons. Each shows its board's state by a word as well as a colour.
type strip struct {
	w       *Window
	control *widgets.Control
}

func newStrip(w *Window) *strip {
	s := &strip{w: w}
	s.control = widgets.NewControl(0, 38, s.draw)
	s.control.OnTap = func(at fyne.Position) {
		ids := s.ids()
		if i := int(at.X / s.pitch(len(ids))); w.view.Live != nil && i < len(ids) {
			w.choose(ids[i])
		}
	}
	s.control.OnKey = func(key fyne.KeyName) bool {
		s.step(widgets.ArrowStep(key))
		return widgets.ArrowStep(key) != 0
	}
	return s
}

func (s *strip) refresh() { s.control.Refresh() }

// ids lists the family's addresses, and any board named beyond them.
func (s *strip) ids() []protocol.ID {
	v := s.w.view
	family := v.Family
	if family == nil {
		if family = s.w.link.pickedFamily(); family == nil {
			family = s.w.link.families[0]
		}
	}
	ids := family.Addresses.Searched()
	for _, board := range v.Boards {
		if board.ID > family.Addresses.Last {
			ids = append(ids, board.ID)
		}
	}
	return ids
}

// step moves to the next or previous board that has answered.
func (s *strip) step(by int) {
	v := s.w.view
	if n := len(v.Boards); n > 0 && by != 0 {
		at := 0
		for at < n && v.Boards[at].ID < v.active.ID {
			at++
		}
		if !v.known && by > 0 {
			by = 0
		}
		s.w.choose(v.Boards[(at+by+n)%n].ID)
	}
}

func (s *strip) pitch(buttons int) float32 { return (s.control.Size().Width + 4) / float32(buttons) }

func (s *strip) draw(p *widgets.Painter) {
	v, ids := s.w.view, s.ids()
	pitch := s.pitch(len(ids))
	for i, id := range ids {
		area := widgets.Rect{X: float32(i) * pitch, W: pitch - 4, H: p.Bounds.H}
		word, tone := s.state(id)
		number := widgets.Style{Bold: word != "", Align: fyne.TextAlignCenter}
		caption := widgets.Style{Tone: tone, Size: 10, Align: fyne.TextAlignCenter}
		shape := widgets.Shape{Fill: p.Tint(tone), Stroke: widgets.Mix(p.Panel, p.Ink(tone), 0.45), Radius: 4}
		if word == "" {
			shape, number.Color = widgets.Shape{Stroke: p.Grid, Radius: 4}, widgets.Mix(p.Background, p.Ink(widgets.Muted), 0.7)
		}
		if v.Live != nil && id == v.active.ID {
			if tone == widgets.Good {
				tone = widgets.Accent
			}
			shape = widgets.Shape{Fill: p.Ink(tone), Radius: 4}
			number.Color, caption.Color = p.OnInk, p.OnInk
			if p.Focused {
				shape.Stroke, shape.StrokeWidth = p.Ink(widgets.Plain), 2.5
			}
		}
		p.Box(area, shape)
		if word == "" {
			p.Text(fmt.Sprint(id), area.MidX(), area.MidY(), number)
			continue
		}
		p.Text(fmt.Sprint(id), area.MidX(), area.Y+13, number)
		p.Text(word, area.MidX(), area.Y+28, caption)
	}
}

func (s *strip) state(id protocol.ID) (string, widgets.Tone) {
	v := s.w.view
	board, known := v.Board(id)
	switch {
	case slices.Contains(v.Garbled, id):
		return "garbled", widgets.Fault
	case slices.Contains(v.Gaps, id) && v.Addresses == 0:
		return "missing", widgets.Warning
	case !known:
		return "", widgets.Muted
	case !board.HasReading() && board.Problem == nil:
		return "found", widgets.Muted
	case board.Stale:
		return "stale", widgets.Muted
	}
	tone := alarmTone(v.Family, board.Reading)
	return map[widgets.Tone]string{widgets.Good: "ok", widgets.Warning: "warning", widgets.Fault: "fault"}[tone], tone
}
