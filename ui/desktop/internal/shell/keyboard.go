package shell

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// OnKey gets the keys that no widget has taken.
func (n *Navigation) OnKey(event *fyne.KeyEvent) {
	switch event.Name {
	case fyne.KeyEscape:
		if dialog := n.dialogs.topmost(); dialog != nil {
			dialog.Dismiss()
		} else {
			n.jobs.CancelJob()
		}
	case fyne.KeyPageUp:
		n.scrollPage(-1)
	case fyne.KeyPageDown:
		n.scrollPage(1)
	}
}

// scroll is the topmost thing that can be scrolled, or nil.
func (n *Navigation) scroll() *container.Scroll {
	if dialog := n.dialogs.topmost(); dialog != nil {
		return dialog.scroll
	}
	if n.shown != nil {
		return n.shown.Scroll
	}
	return nil
}

// scrollPage goes sideways once the end is reached, so that a wide table can be read too.
func (n *Navigation) scrollPage(direction float32) {
	scroll := n.scroll()
	if scroll == nil {
		return
	}
	before := scroll.Offset
	ScrollTo(scroll, before.AddXY(0, direction*scroll.Size().Height*0.8))
	if scroll.Offset == before {
		ScrollTo(scroll, before.AddXY(direction*scroll.Size().Width*0.8, 0))
	}
}

// ScrollTo scrolls as near to an offset as the contents allow.
func ScrollTo(scroll *container.Scroll, offset fyne.Position) {
	room := scroll.Content.MinSize().Subtract(scroll.Size())
	scroll.Offset = fyne.NewPos(max(0, min(offset.X, room.Width)), max(0, min(offset.Y, room.Height)))
	scroll.Refresh()
	if scroll.OnScrolled != nil {
		scroll.OnScrolled(scroll.Offset)
	}
}

// reclaimFocus takes the keyboard from a page that has gone, where Enter would press a button unseen.
func (n *Navigation) reclaimFocus() {
	focused, ok := n.canvas.Focused().(fyne.CanvasObject)
	if !ok || n.dialogs.Asking() {
		return
	}
	if _, inHeader := offsetWithin(n.header, focused); !inHeader {
		n.canvas.Focus(n.pager().segments)
	}
}

// followFocus scrolls to whatever Tab has reached, which Fyne does not.
func (n *Navigation) followFocus() {
	focused, dialog := n.canvas.Focused(), n.dialogs.topmost()
	stockOnTop := dialog != nil && dialog.stock && len(n.canvas.Overlays().List()) == len(n.dialogs.open)
	if stockOnTop && focused != nil {
		n.canvas.Unfocus() // Fyne's own widgets would keep Escape to themselves
		return
	}
	if focused == n.focused {
		return
	}
	n.focused = focused
	object, ok := focused.(fyne.CanvasObject)
	scroll := n.scroll()
	if !ok || scroll == nil {
		return
	}
	const margin = 40
	if top, inside := offsetWithin(scroll.Content, object); inside {
		lowest := top + object.Size().Height + margin - scroll.Size().Height
		ScrollTo(scroll, fyne.NewPos(scroll.Offset.X, min(max(scroll.Offset.Y, lowest), top-margin)))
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
