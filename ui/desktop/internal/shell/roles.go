package shell

import (
	"context"
	"packwright/app/events"
	"packwright/app/home"
	"packwright/app/maintenance"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/app/station"
	"packwright/internal/app/cached"
	"packwright/internal/app/change"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"time"

	"fyne.io/fyne/v2"
)

// Viewer shows the pack.
type Viewer interface {
	View() View
	Refresh()
	ReadSettings(need cached.Need)
	Events() *events.Log
	KnowPack(known visit.Connected)
}

// Navigator moves between pages and boards.
type Navigator interface {
	GoTo(place Place)
	Choose(id protocol.ID)
	StepBoard(by int)
	ShowCells(id protocol.ID, cells ...int)
}

// Asker talks to the user.
type Asker interface {
	Tell(tone widgets.Tone, text string)
	Fail(title string, err error)
	Ask(title string, body []fyne.CanvasObject, answers ...*widgets.Button) *Dialog
	OpenDialog(title string, body []fyne.CanvasObject, answers ...*widgets.Button) *Dialog
	OpenDialogAbout(subject, title string, body []fyne.CanvasObject, answers ...*widgets.Button) *Dialog
}

// Runner does work off the window's thread.
type Runner interface {
	Run(title, failure string, work Work)
	Background(work func(ctx context.Context) (then func()))
	Job() *Job
	Busy() bool
}

// Changer runs jobs on the connected pack.
type Changer interface {
	BoardJob(network bool) (settings.Job, bool)
	RunOn(job settings.Job, title, failure string, work BoardWork)
	ReadOn(job settings.Job, title, failure string, work BoardWork)
	Propose(job settings.Job, propose Proposer, done func(change.Result))
	Offer(p *change.Proposal, done func(change.Result))
	Perform(p *change.Proposal, done func(change.Result))
	Command(command maintenance.Command, network bool)
	Undo()
}

// Connector makes and ends the connection.
type Connector interface {
	Choice() Choice
	SetChoice(choice Choice)
	Query() scan.Query
	Connect()
	ConnectTo(q scan.Query)
	OpenPort(q scan.Query)
	Disconnect() <-chan struct{}
	AwaitPack(ctx context.Context) (*station.Live, error)
	TogglePause()
}

// Filer asks for files.
type Filer interface {
	AskToOpen(title, verb, extension string, use func(path string))
	AskToSave(title, verb, name string, extras []fyne.CanvasObject, use func(path string))
	AskToSaveAbout(subject, title, name string, extras []fyne.CanvasObject, use func(path string))
	SaveAs(subject, title, name string, extras []fyne.CanvasObject, data func() ([]byte, error), saved func(string))
	ResolvePath(text string) string
	OpenFile(path string)
	DecimalCommaCheck() *widgets.Check
}

// Recorder records the readings in a file.
type Recorder interface {
	IsRecording() bool
	ToggleRecording()
}

// Keeper knows the program, and what it keeps between runs.
type Keeper interface {
	Prefs() prefs.Prefs
	Remember(change func(*prefs.Prefs))
	OwnHome() home.Dir
	Version() string
	StartedAt() time.Time
}
