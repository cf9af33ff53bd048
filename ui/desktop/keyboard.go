package desktop

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// onKey gets the keys that no widget has taken.
func (w *Window) onKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyEscape:
		if n := len(w.dialogs); n > 0 {
			w.dialogs[n-1].dismiss()
		} else if w.job != nil {
			w.job.cancel()
		}
	case fyne.KeyPageUp:
		w.scrollPage(-1)
	case fyne.KeyPageDown:
		w.scrollPage(1)
	}
}

// scroll is the topmost thing that can be scrolled, or nil.
func (w *Window) scroll() *container.Scroll {
	if n := len(w.dialogs); n > 0 {
		return w.dialogs[n-1].scroll
	}
	if page := w.pager().shown; page != nil {
		return page.scroll
	}
	return nil
}

// scrollPage goes sideways once the end is reached, so that a wide table can be read too.
func (w *Window) scrollPage(direction float32) {
	scroll := w.scroll()
	if scroll == nil {
		return
	}
	before := scroll.Offset
	scrollTo(scroll, before.AddXY(0, direction*scroll.Size().Height*0.8))
	if scroll.Offset == before {
		scrollTo(scroll, before.AddXY(direction*scroll.Size().Width*0.8, 0))
	}
}

func scrollTo(scroll *container.Scroll, offset fyne.Position) {
	room := scroll.Content.MinSize().Subtract(scroll.Size())
	scroll.Offset = fyne.NewPos(max(0, min(offset.X, room.Width)), max(0, min(offset.Y, room.Height)))
	if scroll.Refresh(); scroll.OnScrolled != nil {
		scroll.OnScrolled(scroll.Offset)
	}
}

// followFocus scrolls to whatever Tab has reached, which Fyne does not.
func (w *Window) followFocus() {
	focused := w.frame.Canvas().Focused()
	if n := len(w.dialogs); n > 0 && w.dialogs[n-1].borrowed && focused != nil && len(w.frame.Canvas().Overlays().List()) == n {
		w.frame.Canvas().Unfocus() // Fyne's own widgets would keep Escape to themselves
		return
	}
	if focused == w.focused {
		return
	}
	w.focused = focused
	object, ok := focused.(fyne.CanvasObject)
	scroll := w.scroll()
	if !ok || scroll == nil {
		return
	}
	const margin = 40
	if top, inside := offsetWithin(scroll.Content, object); inside {
		lowest := top + object.Size().Height + margin - scroll.Size().Height
		scrollTo(scroll, fyne.NewPos(scroll.Offset.X, min(max(scroll.Offset.Y, lowest), top-margin)))
	}
}

func offsetWithin(parent, object fyne.CanvasObject) (y float32, inside bool) {
	c, ok := parent.(*fyne.Container)
	if !ok {
		return 0, false
	}
	if slices.Contains(c.Objects, object) {
		return object.Position().Y, true
	}
	for _, child := range c.Objects {
		if y, inside := offsetWithin(child, object); inside {
			return child.Position().Y + y, true
		}
	}
	return 0, false
}
