// Package chrome is what surrounds the tabs: the header with the board buttons, the status bar,
// the page that stands in until a pack is found, and the dialogs that belong to no tab.
package chrome

import (
	"packwright/app/scan"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
)

// Host is what the chrome needs of the shell.
type Host interface {
	shell.Viewer
	shell.Navigator
	shell.Asker
	shell.Connector
	shell.Keeper
	TryDemo()
	ConfirmPack()
	SwitchTo(pack scan.Pack)
	ResultIsNew() bool
	ToggleConnection()
	IsRecording() bool
	Job() *shell.Job
	CancelJob()
	LastResult() (string, widgets.Tone)
	OpenFile(path string)
}
