package desktop

import (
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// page is one view of a tab.
type page struct {
	title  string
	object fyne.CanvasObject
	// tools, if set, sits beside the page buttons.
	tools fyne.CanvasObject
	// scroll, if set, is what Page Up and Page Down move.
	scroll *container.Scroll
	// refresh is called only while the page is on screen. entered is set the first time.
	refresh func(entered bool)
	// offline, if set, reports whether the page has something to show with no pack.
	offline func() bool
}

func always() bool { return true }

// pager is a tab: a row of buttons, and the page they choose.
type pager struct {
	w        *Window
	title    string
	pages    []*page
	welcome  *page
	shown    *page
	segments *widgets.Segments
	tools    *fyne.Container
	body     *fyne.Container
	object   *fyne.Container
}

func newPager(w *Window, title string, pages ...*page) *pager {
	p := &pager{w: w, title: title, pages: pages, welcome: newWelcomePage(w), tools: container.NewStack(), body: container.NewStack()}
	titles := make([]string, len(pages))
	for i, page := range pages {
		titles[i] = page.title
	}
	p.segments = widgets.NewSegments(titles, func(int) { w.refresh() })
	// The empty drawing keeps the row's height the same with and without tools.
	bar := widgets.Row(p.segments, widgets.NewDrawing(0, 31, func(*widgets.Painter) {}), widgets.Grow(p.tools))
	p.object = widgets.Margin(2, 0, 0, widgets.Frame(bar, p.body, nil))
	return p
}

func (p *pager) refresh() {
	for _, other := range p.w.pagers {
		if other != p {
			other.shown = nil // so that its page is entered anew
		}
	}
	next := p.pages[p.segments.Chosen]
	if p.w.view.Live == nil && (next.offline == nil || !next.offline()) {
		next = p.welcome
	}
	entered := next != p.shown
	if p.shown = next; entered {
		p.body.Objects, p.tools.Objects = []fyne.CanvasObject{next.object}, nil
		if next.tools != nil {
			p.tools.Objects = []fyne.CanvasObject{next.tools}
		}
	}
	if next.refresh(entered); entered {
		p.object.Refresh()
		p.reclaimFocus()
	}
}

// reclaimFocus takes the keyboard from a page that has gone, where Enter would press a button unseen.
func (p *pager) reclaimFocus() {
	canvas := p.w.frame.Canvas()
	focused, ok := canvas.Focused().(fyne.CanvasObject)
	if _, onTop := offsetWithin(p.w.top, focused); ok && !onTop && len(p.w.dialogs) == 0 {
		canvas.Focus(p.segments)
	}
}

// scrolled makes a page of objects that may not fit.
func scrolled(content fyne.CanvasObject) *container.Scroll { return container.NewVScroll(content) }

// replace gives a container new contents.
func replace(c *fyne.Container, scroll *container.Scroll, objects ...fyne.CanvasObject) {
	c.Objects = objects
	c.Refresh()
	scroll.Refresh()
}
