// Package live is the Live Data tab: one board, the whole pack, and trends.
package live

import "packwright/ui/desktop/internal/shell"

// Host is what the tab needs of the shell.
type Host interface {
	shell.Viewer
	shell.Navigator
	shell.Runner
	shell.Filer
	shell.Recorder
}

// Tab is the tab, and what the menu can ask of it.
type Tab struct {
	shell.Tab
	trends *trendsPage
}

// New returns the tab.
func New(host Host) *Tab {
	t := &Tab{trends: newTrendsPage(host)}
	t.Title = "Live Data"
	t.Pages = []*shell.Page{
		newBoardPage(host),
		newPackPage(host),
		t.trends.page,
	}
	return t
}

// OpenRecording asks for a recording, and shows it in Trends.
func (t *Tab) OpenRecording() { t.trends.open() }

// ShowRecording shows the recording at path in Trends.
func (t *Tab) ShowRecording(path string) { t.trends.load(path) }
