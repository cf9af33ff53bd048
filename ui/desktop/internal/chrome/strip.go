package chrome

import (
	"cmp"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
)

// strip is the row of board buttons. Each shows its board's state by a word as well as a colour.
type strip struct {
	host    Host
	control *widgets.Control
	// usual is the family whose addresses are shown until one is picked or found.
	usual *protocol.Family
}

func newStrip(host Host) *strip {
	s := &strip{host: host, usual: families.All()[0]}
	s.control = widgets.NewControl(0, 38, s.draw)
	s.control.OnTap = func(at fyne.Position) {
		ids := s.ids()
		if i := int(at.X / s.pitch(len(ids))); host.View().Live != nil && i < len(ids) {
			host.Choose(ids[i])
		}
	}
	s.control.OnKey = func(key fyne.KeyName) bool {
		host.StepBoard(widgets.ArrowStep(key))
		return widgets.ArrowStep(key) != 0
	}
	return s
}

// ids lists the family's addresses, and any board named beyond them.
func (s *strip) ids() []protocol.ID {
	v := s.host.View()
	family := cmp.Or(v.Family, s.host.Choice().Family, s.usual)
	ids := family.Addresses.Searched()
	for _, board := range v.Boards {
		if board.ID > family.Addresses.Last {
			ids = append(ids, board.ID)
		}
	}
	return ids
}

func (s *strip) pitch(buttons int) float32 { return (s.control.Size().Width + 4) / float32(buttons) }

func (s *strip) draw(p *widgets.Painter) {
	v, ids := s.host.View(), s.ids()
	pitch := s.pitch(len(ids))
	for i, id := range ids {
		area := widgets.Rect{X: float32(i) * pitch, W: pitch - 4, H: p.Bounds.H}
		word, tone := v.BoardState(id)
		number := widgets.Style{Bold: word != "", Align: fyne.TextAlignCenter}
		caption := widgets.Style{Tone: tone, Size: 10, Align: fyne.TextAlignCenter}
		shape := widgets.Shape{Fill: p.Tint(tone), Stroke: widgets.Mix(p.Panel, p.Ink(tone), 0.45), Radius: 4}
		if word == "" {
			shape = widgets.Shape{Stroke: p.Grid, Radius: 4}
			number.Color = widgets.Mix(p.Background, p.Ink(widgets.Muted), 0.7)
		}
		if v.Live != nil && id == v.Current.ID {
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
