// Package desktop assembles the Fyne window from the shell, the chrome and the tabs. The window shows what
// the packages under app know, and never waits for the wire: long work runs as a job, and the window takes
// the newest snapshot five times a second.
package desktop

import (
	"cmp"
	"log"
	"packwright/app/home"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/internal/system/power"
	"packwright/ui/desktop/internal/chrome"
	"packwright/ui/desktop/internal/live"
	"packwright/ui/desktop/internal/maintenance"
	"packwright/ui/desktop/internal/settings"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/internal/status"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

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
	// System is left empty for a window that does not use the real desktop.
	System shell.System
}

// Window is the main window. Only Start and Stop may be called from outside its thread.
type Window struct {
	config  Config
	app     fyne.App
	frame   fyne.Window
	started bool
	awake   power.Awake

	shell     *shell.Shell
	header    *chrome.Header
	statusBar *chrome.StatusBar
	menu      *menu

	live        *live.Tab
	status      *status.Tab
	settings    *settings.Tab
	maintenance *maintenance.Tab
}

// New builds the window's contents in frame. Nothing runs until Start.
func New(app fyne.App, frame fyne.Window, config Config) *Window {
	w := &Window{config: config, app: app, frame: frame, awake: power.Awake{Keep: config.System.KeepAwake}}
	s := shell.New(app, frame, shell.Config{
		Query: config.Query, Home: config.Home, Demo: config.Demo,
		Version: config.Version, Log: config.Log, Dispatch: config.Dispatch, System: config.System,
	}, w.refresh)
	w.shell = s
	app.Settings().SetTheme(widgets.Theme{Force: s.Prefs().Theme})

	w.header, w.statusBar = chrome.NewHeader(s), chrome.NewStatusBar(s)
	w.live, w.status, w.settings = live.New(s), status.New(s), settings.New(s)
	w.maintenance = maintenance.New(s, w.settings)
	tabs := []shell.Tab{w.live.Tab, w.status.Tab, w.settings.Tab, w.maintenance.Tab}
	pages := s.SetTabs(w.header.Object, func() *shell.Page { return chrome.NewWelcomePage(s) }, tabs)
	pages = container.NewStack(pages, w.header.PackLabel)
	w.menu = newMenu(w, tabs)

	leastSize := shell.Strut(1024, 600)
	content := widgets.Margin(6, widgets.Gap, 3, widgets.Frame(w.header.Object, pages, w.statusBar.Object))
	frame.SetContent(container.NewStack(leastSize, content))
	frame.SetPadded(false)
	frame.SetMainMenu(w.menu.main)
	frame.Canvas().SetOnTypedKey(s.OnKey)
	frame.SetCloseIntercept(w.askToClose)
	frame.SetOnDropped(w.openDropped)
	frame.SetOnClosed(s.EndWork)
	// Unless it was sized before, it leaves room for a 1366×768 screen's title and task bars.
	frame.Resize(fyne.NewSize(cmp.Or(s.Prefs().Width, 1280), cmp.Or(s.Prefs().Height, 680)))
	return w
}

// Start connects, and keeps the window up to date.
func (w *Window) Start() {
	w.shell.StartSession()
	w.started = true
	if w.maintenance.UpdatePending() {
		w.shell.GoTo(shell.ToFirmware) // the maker's updater may have the port
	} else {
		w.shell.Connect()
	}
	if err := w.shell.PrefsErr(); err != nil {
		w.shell.Tell(widgets.Warning, err.Error())
	}
	w.shell.StartTicking()
}

// Stop ends all work, closes any recording and releases the port.
func (w *Window) Stop() {
	w.shell.EndWork()
	w.shell.AwaitWork() // a write that was cut short still reads back and is journalled
	if err := w.shell.CloseRecording(); err != nil {
		w.config.Log.Print(err)
	}
	w.shell.EndSession()
	w.awake.Set(false)
	size := w.frame.Canvas().Size()
	w.shell.Remember(func(p *prefs.Prefs) { p.Width, p.Height = size.Width, size.Height })
	w.shell.AwaitPrefs()
}

// refresh brings what is on screen, and only that, up to date.
func (w *Window) refresh() {
	if !w.started {
		return
	}
	w.shell.Look()
	w.shell.CheckRecording()
	w.awake.Set(w.shell.IsRecording() || w.shell.Job() != nil || w.maintenance.UpdateUnderWay())
	if w.header.Refresh() {
		w.frame.Content().Refresh()
	}
	w.statusBar.Refresh()
	w.menu.refresh()
	w.shell.RefreshPage()
}

func (w *Window) askToClose() {
	var reasons []fyne.CanvasObject
	if w.settings.Unsaved() {
		reasons = append(reasons, shell.Plain("There are edited settings that have been neither written nor saved."))
	}
	if job := w.shell.Job(); job != nil {
		reasons = append(reasons, shell.Plain(job.Title+" is still going on, and would be cancelled."))
	}
	if reasons == nil {
		w.frame.Close()
		return
	}
	w.shell.Ask("Close Packwright?", reasons, shell.Harmful("Close anyway", w.frame.Close))
}
