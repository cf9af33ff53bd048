package desktop

import (
	"fmt"
	"packwright/app/prefs"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// mainMenu carries every shortcut: unlike the canvas's, a menu's work while a field has the focus.
func (w *Window) mainMenu() *fyne.MainMenu {
	const ctrl, shift = fyne.KeyModifierShortcutDefault, fyne.KeyModifierShift
	item := func(text string, key fyne.KeyName, modifier fyne.KeyModifier, do func()) *fyne.MenuItem {
		entry := fyne.NewMenuItem(text, func() {
			if len(w.dialogs) == 0 { // an open question comes first
				do()
			}
		})
		if key != "" {
			entry.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: modifier}
		}
		return entry
	}
	line := fyne.NewMenuItemSeparator
	record := item("Start recording…", fyne.KeyR, ctrl, w.toggleRecording)
	connect := item("Connect", fyne.KeyK, ctrl, w.link.toggle)
	pause := item("Pause polling", fyne.KeyP, ctrl, w.togglePause)
	quit := item("Quit", fyne.KeyQ, ctrl, w.askToClose)
	quit.IsQuit = true

	view := fyne.NewMenu("View")
	for i, p := range w.pagers {
		view.Items = append(view.Items, item(p.title, fyne.KeyName(fmt.Sprint(i+1)), ctrl, func() {
			w.tabs.SelectIndex(i)
			w.frame.Canvas().Focus(p.segments)
		}))
	}
	turn := func(by int) func() {
		return func() { p := w.pager(); p.segments.Choose((p.segments.Chosen + by + len(p.pages)) % len(p.pages)) }
	}
	theme := func(text, name string) *fyne.MenuItem {
		return item(text, "", 0, func() {
			w.remember(func(p *prefs.Prefs) { p.Theme = name })
			w.app.Settings().SetTheme(widgets.Theme{Force: name})
		})
	}
	view.Items = append(view.Items, line(),
		item("Next page", fyne.KeyPageDown, ctrl, turn(1)), item("Previous page", fyne.KeyPageUp, ctrl, turn(-1)),
		item("Next board", fyne.KeyDown, ctrl, func() { w.strip.step(1) }), item("Previous board", fyne.KeyUp, ctrl, func() { w.strip.step(-1) }),
		line(), theme("Light theme", "light"), theme("Dark theme", "dark"), theme("The system's theme", ""))

	menu := fyne.NewMainMenu(
		fyne.NewMenu("File",
			item("Load settings…", fyne.KeyO, ctrl, w.settings.load), item("Save settings…", fyne.KeyS, ctrl, w.settings.save), line(),
			record, item("Open recording…", fyne.KeyO, ctrl|shift, w.trends.open), line(), quit),
		fyne.NewMenu("Pack",
			connect, item("Try the demo", fyne.KeyD, ctrl, w.link.tryDemo), item("Line settings…", fyne.KeyL, ctrl, w.link.askLineSettings), pause, line(),
			item("Write to active ID…", fyne.KeyReturn, ctrl, func() { w.settings.write(false) }),
			item("Write to all network…", fyne.KeyReturn, ctrl|shift, func() { w.settings.write(true) }),
			item("Undo last write…", fyne.KeyU, ctrl, w.undo), line(),
			item("Inspect", fyne.KeyI, ctrl, w.inspection.start)),
		view,
		fyne.NewMenu("Help",
			item("Keyboard", fyne.KeyH, ctrl|shift, w.showKeys),
			item("Log file", "", 0, func() { w.showLog("Log", w.config.Home.Log()) }),
			item("Crash file", "", 0, func() { w.showLog("Crashes", w.config.Home.Crash()) }),
			item("About Packwright", "", 0, w.showAbout)),
	)
	w.menuRefresh = func() {
		changed := false
		for entry, text := range map[*fyne.MenuItem]string{
			record:  either(w.recording.recorder != nil, "Stop recording", "Start recording…"),
			connect: either(w.view.Active, "Disconnect", "Connect"),
			pause:   either(w.view.Paused, "Resume polling", "Pause polling"),
		} {
			changed, entry.Label = changed || entry.Label != text, text
		}
		if changed {
			menu.Refresh()
		}
	}
	return menu
}

func (w *Window) togglePause() {
	if live := w.view.Live; live != nil {
		live.Monitor.SetPaused(!w.view.Paused)
		w.refresh()
	}
}
