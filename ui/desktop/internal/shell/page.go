package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Tab is a group of pages.
type Tab struct {
	Title string
	Pages []*Page
}

// Page is one view of a tab.
type Page struct {
	Title  string
	Object fyne.CanvasObject
	// Tools, if set, sits beside the page buttons.
	Tools fyne.CanvasObject
	// Scroll, if set, is what Page Up and Page Down move.
	Scroll *container.Scroll
	// Refresh is called at each tick while the page is on screen. entered is set the first time.
	Refresh func(entered bool)
	// Offline, if set, reports whether the page has something to show with no pack.
	// Otherwise the view has a pack whenever Refresh is called.
	Offline func() bool
	// Watch, if set, is called at each tick, whichever page is on screen.
	Watch func()
}

// Always is the Offline of a page that needs no pack.
func Always() bool { return true }

// Place names a page by its tab's title and its own.
type Place string

// The places that links lead to.
const (
	ToBoard       Place = "Live Data/Board"
	ToTrends      Place = "Live Data/Trends"
	ToStatus      Place = "Status/Board"
	ToInspection  Place = "Status/Inspection"
	ToForm        Place = "Settings/Form"
	ToControls    Place = "Maintenance/Controls"
	ToIDs         Place = "Maintenance/IDs"
	ToFirmware    Place = "Maintenance/Firmware"
	ToDiagnostics Place = "Maintenance/Diagnostics"
)
