// Package maintenance is the Maintenance tab: controls, backups, IDs, firmware and diagnostics.
package maintenance

import "packwright/ui/desktop/internal/shell"

// Host is what the tab needs of the shell.
type Host interface {
	shell.Viewer
	shell.Navigator
	shell.Asker
	shell.Runner
	shell.Changer
	shell.Connector
	shell.Filer
	shell.Keeper
}

// SettingsForm is the form that the Controls page loads, saves and writes.
type SettingsForm interface {
	Load()
	LoadPath(path string)
	Save()
	Write(network bool)
}

// Tab is the tab, and what the window can ask of it.
type Tab struct {
	shell.Tab
	firmware *firmwarePage
}

// New returns the tab.
func New(host Host, form SettingsForm) *Tab {
	t := &Tab{firmware: newFirmwarePage(host)}
	t.Title = "Maintenance"
	t.Pages = []*shell.Page{
		newControlsPage(host, form),
		newBackupsPage(host, form),
		newIDsPage(host),
		newReplacePage(host),
		t.firmware.page,
		newDiagnosticsPage(host),
	}
	return t
}

// UpdatePending reports whether a firmware update was begun and not finished.
func (t *Tab) UpdatePending() bool { return t.firmware.pending() }

// UpdateUnderWay is UpdatePending as it was last known, with no look at the disk.
func (t *Tab) UpdateUnderWay() bool { return t.firmware.update != nil }
