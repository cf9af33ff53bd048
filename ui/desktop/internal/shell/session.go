package shell

import (
	"cmp"
	"context"
	"packwright/app/events"
	"packwright/app/prefs"
	"packwright/app/scan"
	"packwright/app/station"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/protocol/families"
	"packwright/protocol/port"
	"sync/atomic"
)

// Choice is what the user has asked to connect to.
type Choice struct {
	// Port is "" and Family nil for Auto. Demo takes the place of any port.
	Port   string
	Demo   bool
	Family *protocol.Family
	// Line holds the line settings and IDs that were given by hand.
	Line scan.Query
}

// Session is the connection to a pack, and the view of it.
type Session struct {
	loop    *Loop
	program *Program
	status  *StatusLine
	jobs    *Jobs

	station *station.Station
	choice  Choice
	// demo is set while the connection is to the demo; demos keeps each one's boards as they were left.
	demo     atomic.Bool
	demos    map[string]scan.Query
	settings cached.Settings

	view   View
	visit  packState
	events *events.Log
	logged int // how many of the events are in the log file
}

func newSession(config Config, loop *Loop, program *Program, status *StatusLine, jobs *Jobs) *Session {
	s := &Session{
		loop: loop, program: program, status: status, jobs: jobs,
		demos: map[string]scan.Query{}, events: config.Query.Events,
	}
	s.choice = Choice{Demo: config.Demo, Family: config.Query.Family, Line: config.Query}
	if !config.Demo {
		s.choice.Port = cmp.Or(config.Query.Port, program.prefs.Port)
		if remembered, err := families.Named(program.prefs.Family); err == nil && s.choice.Family == nil {
			s.choice.Family = remembered
		}
	}
	s.demo.Store(config.Demo)
	return s
}

// unlessDemo leaves the computer's ports alone, even unlisted, while the demo runs.
type unlessDemo struct {
	port.System
	demo *atomic.Bool
}

func (u unlessDemo) List(ctx context.Context) ([]port.Info, error) {
	if u.demo.Load() {
		return nil, nil
	}
	return u.System.List(ctx)
}

// StartSession starts to watch the list of ports. It must come before any connection or view.
func (s *Session) StartSession() {
	s.station = station.New(unlessDemo{s.choice.Line.Ports, &s.demo})
	s.Look()
}

// EndSession releases the port, and waits until it is free.
func (s *Session) EndSession() {
	s.settings.Close()
	s.station.Close()
}

// Choice is what the pickers and the line settings show.
func (s *Session) Choice() Choice { return s.choice }

// SetChoice takes effect at the next connection.
func (s *Session) SetChoice(choice Choice) { s.choice = choice }

// Query is the search that the choice and the preferences ask for.
func (s *Session) Query() scan.Query {
	q := s.program.prefs.Into(s.choice.Line)
	q.Port, q.Family = s.choice.Port, s.choice.Family
	if !s.choice.Demo {
		return q
	}
	q = q.Demo()
	if kept, ok := s.demos[q.Family.Name]; ok {
		q.Ports = kept.Ports
	}
	s.demos[q.Family.Name] = q
	return q
}

// Connect searches for what the user has chosen, and remembers the choice.
func (s *Session) Connect() {
	if s.jobs.Busy() {
		return
	}
	if !s.choice.Demo {
		choice := s.choice
		s.program.Remember(func(p *prefs.Prefs) {
			p.Port, p.Family = choice.Port, ""
			if choice.Family != nil {
				p.Family = choice.Family.Name
			}
		})
	}
	s.status.text = "" // it was about another pack
	s.ConnectTo(s.Query())
	s.loop.Refresh()
}

// ConnectTo searches with a query that was made from [Session.Query].
func (s *Session) ConnectTo(q scan.Query) {
	s.demo.Store(s.choice.Demo)
	s.station.Connect(q)
}

// ConfirmPack says that, of several packs, the connected one is meant.
func (s *Session) ConfirmPack() {
	s.station.Confirm()
	s.loop.Refresh()
}

// SwitchTo says that another of them is. The port box stays on Auto, so the next connection asks again.
func (s *Session) SwitchTo(pack scan.Pack) {
	if s.jobs.Busy() {
		return
	}
	s.status.text = "" // it was about another pack
	s.ConnectTo(pack.Query(s.Query()))
	s.loop.Refresh()
}

// OpenPort is ConnectTo for a port on which no board need answer.
func (s *Session) OpenPort(q scan.Query) {
	s.demo.Store(s.choice.Demo)
	s.station.Open(q)
}

// Disconnect drops the connection or the search. The channel is closed once the port is free. A job may call it.
func (s *Session) Disconnect() <-chan struct{} { return s.station.Disconnect() }

// AwaitPack waits until a pack is connected and all of its addresses have been tried. It is for jobs.
func (s *Session) AwaitPack(ctx context.Context) (*station.Live, error) {
	return s.station.AwaitPack(ctx)
}

// ToggleConnection connects, or else disconnects.
func (s *Session) ToggleConnection() {
	if !s.view.Active {
		s.Connect()
	} else if !s.jobs.Busy() {
		s.Disconnect()
		s.loop.Refresh()
	}
}

// TryDemo connects to simulated boards of the chosen family.
func (s *Session) TryDemo() {
	s.choice.Port, s.choice.Demo = "", true
	s.Connect()
}

// TogglePause pauses or resumes the polling.
func (s *Session) TogglePause() {
	if live := s.view.Live; live != nil {
		live.Monitor.SetPaused(!s.view.Paused)
		s.loop.Refresh()
	}
}

// Events is what has happened since the window opened.
func (s *Session) Events() *events.Log { return s.events }
