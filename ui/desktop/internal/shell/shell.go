// Package shell is what a page may use: the current view, jobs, questions, the status line and navigation.
//
// A tab names the roles that it needs, such as [Viewer] and [Asker], in an interface of its own. Everything here
// belongs to the window's thread, unless it says otherwise.
package shell

import (
	"log"
	"packwright/app/home"
	"packwright/app/scan"

	"fyne.io/fyne/v2"
)

// Config is what the shell starts with.
type Config struct {
	// Query holds the ports, and whatever was given on the command line.
	Query   scan.Query
	Home    home.Dir
	Demo    bool
	Version string
	Log     *log.Logger
	// Dispatch has a function run on the window's thread, and does not wait.
	Dispatch func(func())
	System   System
}

// Shell puts the parts together, and so plays every role.
type Shell struct {
	*Loop
	*Program
	*StatusLine
	*Dialogs
	*Jobs
	*Session
	*Changes
	*Files
	*Recording
	*Navigation
}

// New returns a shell for a window. refresh must bring all that is on screen up to date.
func New(app fyne.App, frame fyne.Window, config Config, refresh func()) *Shell {
	loop := newLoop(config.Dispatch, refresh)
	program := newProgram(config)
	status := &StatusLine{log: config.Log}
	dialogs := &Dialogs{frame: frame, status: status}
	jobs := &Jobs{loop: loop, status: status, dialogs: dialogs}
	session := newSession(config, loop, program, status, jobs)
	dialogs.subject = func() string { return session.view.Where() }
	files := &Files{
		app: app, frame: frame, system: config.System, loop: loop, program: program, status: status, dialogs: dialogs,
	}
	return &Shell{
		Loop: loop, Program: program, StatusLine: status, Dialogs: dialogs, Jobs: jobs, Session: session, Files: files,
		Changes: &Changes{session: session, jobs: jobs, status: status, dialogs: dialogs},
		Recording: &Recording{
			loop: loop, session: session, program: program, files: files, status: status, dialogs: dialogs,
		},
		Navigation: &Navigation{canvas: frame.Canvas(), loop: loop, session: session, jobs: jobs, dialogs: dialogs},
	}
}
