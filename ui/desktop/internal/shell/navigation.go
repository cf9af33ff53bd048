package shell

import (
	"packwright/protocol"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Navigation holds the tabs, and knows which page is on screen.
type Navigation struct {
	canvas  fyne.Canvas
	loop    *Loop
	session *Session
	jobs    *Jobs
	dialogs *Dialogs

	header  fyne.CanvasObject
	tabs    *container.AppTabs
	pagers  []*pager
	shown   *Page
	focused fyne.Focusable
}

// SetTabs returns the object that shows the tabs. header is what lies above them,
// and welcome makes the page that stands in for one that needs a pack.
func (n *Navigation) SetTabs(header fyne.CanvasObject, welcome func() *Page, tabs []Tab) fyne.CanvasObject {
	n.header, n.tabs = header, container.NewAppTabs()
	for _, tab := range tabs {
		p := newPager(tab, welcome(), n.loop.Refresh)
		n.pagers = append(n.pagers, p)
		n.tabs.Append(container.NewTabItem(tab.Title, p.object))
	}
	n.tabs.OnSelected = func(*container.TabItem) { n.loop.Refresh() }
	return n.tabs
}

func (n *Navigation) pager() *pager { return n.pagers[n.tabs.SelectedIndex()] }

// RefreshPage brings the page on screen, and only that, up to date.
func (n *Navigation) RefreshPage() {
	for _, p := range n.pagers {
		for _, page := range p.Pages {
			if page.Watch != nil {
				page.Watch()
			}
		}
	}
	p := n.pager()
	page := p.page(n.session.view.Live != nil)
	if page == n.shown {
		page.Refresh(false)
	} else {
		n.shown = page
		p.show(page)
		page.Refresh(true)
		p.object.Refresh()
		n.reclaimFocus()
	}
	n.followFocus()
}

// GoTo opens a page.
func (n *Navigation) GoTo(place Place) {
	for tab, p := range n.pagers {
		for index, page := range p.Pages {
			if Place(p.Title+"/"+page.Title) == place {
				p.segments.Choose(index)
				n.tabs.SelectIndex(tab)
			}
		}
	}
	n.loop.Refresh()
}

// ShowCells opens a board in Live Data, with the given cells, counted from 1, marked. See [View.Marked].
func (n *Navigation) ShowCells(id protocol.ID, cells ...int) {
	n.session.visit.chosen, n.session.visit.marked = &id, cells
	n.GoTo(ToBoard)
}

// SelectTab opens a tab, and gives the keyboard to its page buttons.
func (n *Navigation) SelectTab(index int) {
	n.tabs.SelectIndex(index)
	n.canvas.Focus(n.pagers[index].segments)
}

// TurnPage opens the tab's next (1) or previous (-1) page.
func (n *Navigation) TurnPage(by int) {
	p := n.pager()
	p.segments.Choose((p.segments.Chosen + by + len(p.Pages)) % len(p.Pages))
}
