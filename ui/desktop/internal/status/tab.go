// Package status is the Status tab: what a board reports, what an inspection finds, and what has happened.
package status

import (
	"context"
	"packwright/app/station"
	"packwright/internal/app/logbook"
	"packwright/ui/desktop/internal/shell"
)

// Host is what the tab needs of the shell.
type Host interface {
	shell.Viewer
	shell.Navigator
	shell.Asker
	shell.Runner
	shell.Changer
	shell.Filer
	shell.Keeper
	AwaitPack(ctx context.Context) (*station.Live, error)
}

// Tab is the tab, and what the menu can ask of it.
type Tab struct {
	shell.Tab
	inspection *inspectionPage
}

// New returns the tab.
func New(host Host) *Tab {
	t := &Tab{inspection: newInspectionPage(host)}
	namer := &packNamer{host: host}
	book := newLogbookPage(host, namer)
	t.inspection.filed = func(key logbook.Key) {
		book.wanted = key
		namer.again()
	}
	t.Title = "Status"
	t.Pages = []*shell.Page{
		newBoardPage(host),
		t.inspection.page,
		newLoadTestPage(host, t.inspection),
		newEventsPage(host),
		newRecordsPage(host),
		book.page,
	}
	return t
}

// Inspect opens the Inspection page and starts one.
func (t *Tab) Inspect() { t.inspection.start() }
