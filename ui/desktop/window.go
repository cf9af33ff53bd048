// Package desktop is the Fyne window. It shows what the packages under app
// know, and never waits for the wire: long work runs as a job, and the window
// takes the newest snapshot five times a second.
package desktop

import (
	"cmp"
	"context"
	"log"
	"packwright/app/events"
	"packwright/app/home"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/app/station"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"sync"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// tickEvery is slower than the readings: digits that change ten times a second
// cannot be read, and each change repaints the whole window.
const tickEvery = 200 * time.Millisecond

// Config is what the window starts with.
type Config struct {
	// Query holds the ports, and whatever was given on the command line.
	Query   scan.Query
	Home    home.Dir
	Demo    bool
	Version string
	Log     *log.Logger
	// Dispatch has a function run on the window's thread, and does not wait.
	Dispatch func(func())
}

// Window is the main window. Only Start and Stop may be called from outside its thread.
type Window struct {
	config   Config
	app      fyne.App
	frame    fyne.Window
	prefs    prefs.Prefs
	prefsErr error
	station  *station.Station
	events   *events.Log

	life    context.Context
	end     context.CancelFunc
	workers sync.WaitGroup

	view      view
	chosen    *protocol.ID // the board that the user picked, if any
	job       *job
	dialogs   []*dialog
	focused   fyne.Focusable
	logged    int // events
	startedAt time.Time

	top         *fyne.Container
	link        *link
	strip       *strip
	status      *statusBar
	recording   recording
	tabs        *container.AppTabs
	pagers      []*pager
	trends      *trendsPage
	inspection  *inspectionPage
	settings    *settingsTab
	firmware    *firmwarePage
	menuRefresh func()
}

// place names a page by its tab's title and its own.
type place string

// The places that links lead to.
const (
	toBoard       place = "Live Data/Board"
	toTrends      place = "Live Data/Trends"
	toStatus      place = "Status/Board"
	toInspection  place = "Status/Inspection"
	toForm        place = "Settings/Form"
	toControls    place = "Maintenance/Controls"
	toIDs         place = "Maintenance/IDs"
	toFirmware    place = "Maintenance/Firmware"
	toDiagnostics place = "Maintenance/Diagnostics"
)

// New builds the window's contents in frame. Nothing runs until Start.
func New(app fyne.App, frame fyne.Window, config Config) *Window {
	w := &Window{config: config, app: app, frame: frame, events: config.Query.Events, startedAt: time.Now()}
	w.life, w.end = context.WithCancel(context.Background())
	w.prefs, w.prefsErr = prefs.Load(config.Home)
	app.Settings().SetTheme(widgets.Theme{Force: w.prefs.Theme})

	w.link, w.strip, w.status = newLink(w), newStrip(w), newStatusBar(w)
	w.trends, w.inspection, w.settings, w.firmware = newTrendsPage(w), newInspectionPage(w), newSettingsTab(w), newFirmwarePage(w)
	w.pagers = []*pager{
		newPager(w, "Live Data", newModulePage(w), newPackPage(w), w.trends.page),
		newPager(w, "Status", newStatusPage(w), w.inspection.page, newEventsPage(w)),
		newPager(w, "Settings", w.settings.formPage, newComparePage(w)),
		newPager(w, "Maintenance", newControlsPage(w), newBackupsPage(w), newIDsPage(w), w.firmware.page, newDiagnosticsPage(w)),
	}
	w.tabs = container.NewAppTabs()
	for _, p := range w.pagers {
		w.tabs.Append(container.NewTabItem(p.title, p.object))
	}
	w.tabs.OnSelected = func(*container.TabItem) { w.refresh() }

	w.top = widgets.Stack(6, w.link.object, w.strip.control)
	frame.SetContent(container.NewStack(widgets.NewDrawing(1024, 600, func(*widgets.Painter) {}),
		widgets.Margin(6, widgets.Gap, 3, widgets.Frame(w.top, w.tabs, w.status.object))))
	frame.SetPadded(false)
	frame.SetMainMenu(w.mainMenu())
	frame.Canvas().SetOnTypedKey(w.onKey)
	frame.SetCloseIntercept(w.askToClose)
	frame.SetOnClosed(w.end)
	// Unless it was sized before, it leaves room for a 1366×768 screen's title and task bars.
	frame.Resize(fyne.NewSize(cmp.Or(w.prefs.Width, 1280), cmp.Or(w.prefs.Height, 680)))
	return w
}

// Start connects, and keeps the window up to date.
func (w *Window) Start() {
	w.station = station.New(unlessDemo{w.config.Query.Ports, &w.link.demo})
	if w.firmware.pending() {
		// The maker's updater may have the port.
		w.goTo(toFirmware)
	} else {
		w.link.connect()
	}
	if w.prefsErr != nil {
		w.tell(widgets.Warning, w.prefsErr.Error())
	}
	w.workers.Go(func() {
		// The dispatcher's queue is unbounded and stalls during a resize, so only one call may wait in it.
		var waiting atomic.Bool
		for ticks := time.Tick(tickEvery); ; {
			select {
			case <-w.life.Done():
				return
			case <-ticks:
			}
			if waiting.CompareAndSwap(false, true) {
				w.dispatch(func() {
					waiting.Store(false)
					w.refresh()
				})
			}
		}
	})
}

// Stop ends all work, closes any recording and releases the port.
func (w *Window) Stop() {
	w.end()
	w.workers.Wait() // a write that was cut short still reads back and is journalled
	if err := w.recording.stop(); err != nil {
		w.config.Log.Print(err)
	}
	w.station.Close()
	size := w.frame.Canvas().Size()
	w.remember(func(p *prefs.Prefs) { p.Width, p.Height = size.Width, size.Height })
}

// dispatch runs f on the window's thread, unless the window has stopped.
func (w *Window) dispatch(f func()) {
	w.config.Dispatch(func() {
		if w.life.Err() == nil {
			f()
		}
	})
}

// refresh brings what is on screen, and only that, up to date.
func (w *Window) refresh() {
	if w.station == nil {
		return
	}
	before := w.view
	w.view = w.look()
	if w.view.Live != before.Live {
		w.link.changed()
		w.settings.held.forget()
	}
	w.link.refresh()
	w.strip.refresh()
	w.status.refresh()
	w.menuRefresh()
	w.checkRecording()
	w.pager().refresh()
	w.followFocus()

	news, next := w.events.Since(w.logged)
	w.logged = next
	for _, event := range news {
		w.config.Log.Printf("%s: %s", event.Source, event.Text)
	}
}

func (w *Window) pager() *pager { return w.pagers[w.tabs.SelectedIndex()] }

func (w *Window) goTo(to place) {
	for tab, pager := range w.pagers {
		for index, page := range pager.pages {
			if place(pager.title+"/"+page.title) == to {
				pager.segments.Choose(index)
				w.tabs.SelectIndex(tab)
			}
		}
	}
	w.refresh()
}

func (w *Window) choose(id protocol.ID) {
	w.chosen = &id
	w.refresh()
}

// remember changes a preference. Failing to keep one is not worth an interruption.
func (w *Window) remember(change func(*prefs.Prefs)) {
	change(&w.prefs)
	if err := prefs.Update(w.config.Home, change); err != nil {
		w.config.Log.Print(err)
	}
}

func (w *Window) askToClose() {
	var reasons []fyne.CanvasObject
	if w.settings.unsaved() {
		reasons = append(reasons, plain("There are edited settings that have been neither written nor saved."))
	}
	if w.job != nil {
		reasons = append(reasons, plain(w.job.title+" is still going on, and would be cancelled."))
	}
	if reasons == nil {
		w.frame.Close()
		return
	}
	w.ask("Close Packwright?", reasons, harmful("Close anyway", w.frame.Close))
}
