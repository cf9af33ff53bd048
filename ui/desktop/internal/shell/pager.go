package shell

import (
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// pager shows a tab: a row of buttons, and the page they choose.
type pager struct {
	Tab
	// welcome stands in for a page that needs a pack.
	welcome  *Page
	segments *widgets.Segments
	tools    *fyne.Container
	body     *fyne.Container
	object   *fyne.Container
}

func newPager(tab Tab, welcome *Page, changed func()) *pager {
	p := &pager{Tab: tab, welcome: welcome, tools: container.NewStack(), body: container.NewStack()}
	titles := make([]string, len(tab.Pages))
	for i, page := range tab.Pages {
		titles[i] = page.Title
	}
	p.segments = widgets.NewSegments(titles, func(int) { changed() })
	// The strut keeps the row's height the same with and without tools.
	bar := widgets.Row(p.segments, Strut(0, 31), widgets.Grow(p.tools))
	p.object = widgets.Margin(2, 0, 0, widgets.Frame(bar, p.body, nil))
	return p
}

// page is the one to show.
func (p *pager) page(connected bool) *Page {
	chosen := p.Pages[p.segments.Chosen]
	if connected || chosen.Offline != nil && chosen.Offline() {
		return chosen
	}
	return p.welcome
}

func (p *pager) show(page *Page) {
	p.body.Objects, p.tools.Objects = []fyne.CanvasObject{page.Object}, nil
	if page.Tools != nil {
		p.tools.Objects = []fyne.CanvasObject{page.Tools}
	}
}
