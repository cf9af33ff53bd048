package desktop

import (
	"fmt"
	"packwright/app/prefs"
	"packwright/ui/desktop/internal/chrome"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

const (
	ctrl  = fyne.KeyModifierShortcutDefault
	shift = fyne.KeyModifierShift
)

// menu carries every shortcut: unlike the canvas's, a menu's work while a field has the focus.
type menu struct {
	shell                  *shell.Shell
	main                   *fyne.MainMenu
	record, connect, pause *fyne.MenuItem
}

func newMenu(w *Window, tabs []shell.Tab) *menu {
	s := w.shell
	m := &menu{shell: s}
	m.record = m.item("Start recording…", fyne.KeyR, ctrl, s.ToggleRecording)
	m.connect = m.item("Connect", fyne.KeyK, ctrl, s.ToggleConnection)
	m.pause = m.item("Pause polling", fyne.KeyP, ctrl, s.TogglePause)
	quit := m.item("Quit", fyne.KeyQ, ctrl, w.askToClose)
	quit.IsQuit = true

	file := fyne.NewMenu("File",
		m.item("Load settings…", fyne.KeyO, ctrl, w.settings.Load),
		m.item("Save settings…", fyne.KeyS, ctrl, w.settings.Save),
		fyne.NewMenuItemSeparator(),
		m.record,
		m.item("Open recording…", fyne.KeyO, ctrl|shift, w.live.OpenRecording),
		fyne.NewMenuItemSeparator(),
		quit,
	)
	pack := fyne.NewMenu("Pack",
		m.connect,
		m.item("Try the demo", fyne.KeyD, ctrl, s.TryDemo),
		m.item("Line settings…", fyne.KeyL, ctrl, func() { chrome.AskLineSettings(s) }),
		m.pause,
		fyne.NewMenuItemSeparator(),
		m.item("Write to active ID…", fyne.KeyReturn, ctrl, func() { w.settings.Write(false) }),
		m.item("Write to all network…", fyne.KeyReturn, ctrl|shift, func() { w.settings.Write(true) }),
		m.item("Copy the active board to the others…", "", 0, w.settings.Copy),
		m.item("Undo last write…", fyne.KeyU, ctrl, s.Undo),
		fyne.NewMenuItemSeparator(),
		m.item("Inspect", fyne.KeyI, ctrl, w.status.Inspect),
	)
	help := fyne.NewMenu("Help",
		m.item("Keyboard", fyne.KeyH, ctrl|shift, func() { chrome.ShowKeys(s) }),
		m.item("Log file", "", 0, func() { chrome.ShowLog(s, "Log", s.OwnHome().Log()) }),
		m.item("Crash file", "", 0, func() { chrome.ShowLog(s, "Crashes", s.OwnHome().Crash()) }),
		m.item("About Packwright", "", 0, func() { chrome.ShowAbout(s) }),
	)
	m.main = fyne.NewMainMenu(file, pack, m.viewMenu(w.app, tabs), help)
	return m
}

func (m *menu) viewMenu(app fyne.App, tabs []shell.Tab) *fyne.Menu {
	s := m.shell
	theme := func(text, name string) *fyne.MenuItem {
		return m.item(text, "", 0, func() {
			s.Remember(func(p *prefs.Prefs) { p.Theme = name })
			app.Settings().SetTheme(widgets.Theme{Force: name})
		})
	}
	var items []*fyne.MenuItem
	for i, tab := range tabs {
		items = append(items, m.item(tab.Title, fyne.KeyName(fmt.Sprint(i+1)), ctrl, func() { s.SelectTab(i) }))
	}
	items = append(items,
		fyne.NewMenuItemSeparator(),
		m.item("Next page", fyne.KeyPageDown, ctrl, func() { s.TurnPage(1) }),
		m.item("Previous page", fyne.KeyPageUp, ctrl, func() { s.TurnPage(-1) }),
		m.item("Next board", fyne.KeyDown, ctrl, func() { s.StepBoard(1) }),
		m.item("Previous board", fyne.KeyUp, ctrl, func() { s.StepBoard(-1) }),
		fyne.NewMenuItemSeparator(),
		theme("Light theme", "light"),
		theme("Dark theme", "dark"),
		theme("The system's theme", ""),
	)
	return fyne.NewMenu("View", items...)
}

func (m *menu) item(text string, key fyne.KeyName, modifier fyne.KeyModifier, do func()) *fyne.MenuItem {
	item := fyne.NewMenuItem(text, func() {
		if !m.shell.Asking() { // an open question comes first
			do()
		}
	})
	if key != "" {
		item.Shortcut = &desktop.CustomShortcut{KeyName: key, Modifier: modifier}
	}
	return item
}

// refresh names each switch after what it would do.
func (m *menu) refresh() {
	record, connect, pause := "Start recording…", "Connect", "Pause polling"
	if m.shell.IsRecording() {
		record = "Stop recording"
	}
	if m.shell.View().Active {
		connect = "Disconnect"
	}
	if m.shell.View().Paused {
		pause = "Resume polling"
	}
	if m.record.Label != record || m.connect.Label != connect || m.pause.Label != pause {
		m.record.Label, m.connect.Label, m.pause.Label = record, connect, pause
		m.main.Refresh()
	}
}
