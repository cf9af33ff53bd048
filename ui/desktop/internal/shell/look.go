package shell

import (
	"packwright/app/monitor"
	"packwright/app/prefs"
	"packwright/internal/app/cached"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
)

// packState is what lasts as long as one pack is connected.
type packState struct {
	chosen *protocol.ID // the active board, once the user has picked one or all boards have been seen
	marked []int        // its cells that a finding or an event pointed at
	known  visit.Connected
}

// View is what the last refresh saw.
func (s *Session) View() View { return s.view }

// Look takes the newest view. Each refresh begins with it.
func (s *Session) Look() {
	v := View{State: s.station.State(), Demo: s.demo.Load(), Home: s.program.home}
	if v.Demo {
		v.Home = v.Home.Demo()
	}
	if v.Live != s.view.Live {
		s.connectionChanged(v)
	}
	if v.Live != nil {
		v.Snapshot = v.Live.Monitor.Snapshot()
		v.Settings = s.settings.Snapshot(v.Snapshot)
		presence := s.visit.known.Presence(v.Snapshot, v.Live.Monitor.Only() != nil)
		v.PackName, v.PackNote, v.PackShort = s.visit.known.Name(), presence.Note, presence.Short
		v.Gaps, v.marked = presence.Gaps, s.visit.marked
		id := s.activeID(v)
		v.Current, v.Known = v.Board(id)
		if !v.Known {
			v.Current = monitor.Board{ID: id, Stale: true}
		}
	}
	s.view = v
	s.logEvents()
}

// activeID follows the first board with a fault while the boards are being found, and then stays put.
func (s *Session) activeID(v View) protocol.ID {
	if s.visit.chosen != nil {
		return *s.visit.chosen
	}
	if len(v.Boards) == 0 {
		return v.Family.Addresses.First
	}
	faulty := slices.IndexFunc(v.Boards, func(b monitor.Board) bool {
		return b.Faulty(v.Family) || Unprotected(v.Family, b.Reading)
	})
	id := v.Boards[max(faulty, 0)].ID
	unread := func(b monitor.Board) bool { return !b.HasReading() && b.Problem == nil }
	allSeen := v.Addresses == 0 && len(v.Boards) == len(v.Live.Conn.IDs()) && !slices.ContainsFunc(v.Boards, unread)
	if allSeen {
		s.visit.chosen = &id
	}
	return id
}

// keepBoard stops the active board from changing by itself, once the user has begun to work on it.
func (s *Session) keepBoard() {
	if id := s.view.Current.ID; s.view.Known {
		s.visit.chosen = &id
	}
}

func (s *Session) connectionChanged(v View) {
	s.visit = packState{}
	s.settings.Forget()
	if v.Live == nil || v.Demo {
		return
	}
	conn := v.Live.Conn
	if before := s.view.Live; before != nil && before.Conn == conn {
		s.status.Tell(widgets.Warning, "Another pack answers on "+ShortPort(conn.Port())+" now.")
	}
	s.program.log.Printf("Connected to %s on %s", conn.Family.Title, conn.Port())
	port := conn.Port()
	s.program.Remember(func(p *prefs.Prefs) { p.LastPort, p.LastFamily = port, conn.Family.Name })
}

func (s *Session) logEvents() {
	news, next := s.events.Since(s.logged)
	s.logged = next
	for _, event := range news {
		s.program.log.Printf("%s: %s", event.Source, event.Text)
	}
}

// ReadSettings has [View.Settings] filled in the background. A page calls it at each refresh while it needs them.
func (s *Session) ReadSettings(need cached.Need) {
	if v := s.view; v.Live != nil && s.jobs.Job() == nil {
		s.settings.Read(v.Live.Conn, v.Snapshot, v.Current.ID, need)
	}
}

// KnowPack takes what the logbook knows of the connected pack: its name, for the header and every question,
// and the boards that it should have.
func (s *Session) KnowPack(known visit.Connected) { s.visit.known = known }

// Choose makes a board the active one.
func (s *Session) Choose(id protocol.ID) {
	s.visit.chosen, s.visit.marked = &id, nil
	s.loop.Refresh()
}

// StepBoard moves to the next (1) or previous (-1) board that has answered.
func (s *Session) StepBoard(by int) {
	v := s.view
	count := len(v.Boards)
	if count == 0 || by == 0 {
		return
	}
	at := 0
	for at < count && v.Boards[at].ID < v.Current.ID {
		at++
	}
	if !v.Known && by > 0 {
		by = 0 // at is already past the empty ID
	}
	s.Choose(v.Boards[(at+by+count)%count].ID)
}
