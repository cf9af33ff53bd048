// Package windowtest works the whole window as a user would, on simulated boards and in simulated time.
// A tab's tests use it from their own _test package.
package windowtest

import (
	"io"
	"log"
	"packwright/app/packtest"
	"packwright/app/scan"
	"packwright/protocol"
	"packwright/ui/desktop"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"testing"
	"testing/synctest"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

// User works a window through Fyne's test driver.
type User struct {
	T     *testing.T
	Pack  *packtest.Pack
	Frame fyne.Window
	// System is the desktop that [User.Open] gives the window.
	System shell.System

	app    fyne.App
	window *desktop.Window
	// cancel is the status bar's button, which shows while a job runs.
	cancel *widgets.Button
	// calls stands in for the window's thread, which is the test's own.
	calls chan func()
}

// Run runs a test on a window that has had time to find the boards.
func Run(t *testing.T, family *protocol.Family, boards protocol.Simulator, run func(u *User)) {
	t.Helper()
	RunClosed(t, family, boards, func(u *User) {
		u.Open()
		u.Wait(4 * time.Second)
		run(u)
	})
}

// RunClosed is Run for a test that prepares the bench or the folder first, and then calls [User.Open].
func RunClosed(t *testing.T, family *protocol.Family, boards protocol.Simulator, run func(u *User)) {
	t.Helper()
	app := test.NewTempApp(t)
	synctest.Test(t, func(t *testing.T) {
		u := &User{T: t, Pack: packtest.New(t, family, boards), app: app, calls: make(chan func(), 1000)}
		defer u.close()
		run(u)
	})
}

// Open starts the program. No time passes.
func (u *User) Open() {
	query := scan.Query{Config: u.Pack.Config()}
	if u.Pack.Family.Manual {
		query.Port, query.Family = packtest.Port, u.Pack.Family
	}
	u.Frame = &droppable{Window: u.app.NewWindow("")}
	u.window = desktop.New(u.app, u.Frame, desktop.Config{
		Query: query, Home: u.Pack.Home, Version: "1.2.3", Log: log.New(io.Discard, "", 0),
		Dispatch: func(f func()) { u.calls <- f }, System: u.System,
	})
	walk(u.Frame.Content(), true, func(object fyne.CanvasObject) {
		if button, ok := object.(*widgets.Button); ok && button.Text == "Cancel" {
			u.cancel = button
		}
	})
	u.window.Start()
}

func (u *User) close() {
	if u.window != nil {
		u.window.Stop()
	}
}

// Reopen closes the program and starts it again.
func (u *User) Reopen() {
	u.close()
	u.Open()
	u.Wait(4 * time.Second)
}

// Pass lets time pass, whether or not a job is running.
func (u *User) Pass(d time.Duration) {
	end := time.After(d)
	for {
		select {
		case call := <-u.calls:
			call()
		case <-end:
			return
		}
	}
}

// Wait lets time pass, and then any job end.
func (u *User) Wait(d time.Duration) {
	u.Pass(d)
	for u.cancel.Visible() {
		call := <-u.calls
		call()
	}
}
