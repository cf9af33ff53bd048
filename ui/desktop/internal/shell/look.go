package shell

import (
	"packwright/app/monitor"
	"packwright/app/prefs"
	"packwright/internal/app/cached"
	"packwright/protocol"
	"packwright/ui/desktop/widgets"
	"slices"
)

// visit is what lasts as long as one pack is connected.
type visit struct {
	chosen             *protocol.ID // the active board, once the user has picked one or all boards have been seen
	marked             []int        // its cells that a finding or an event pointed at
	packName, packNote string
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
		v.PackName, v.PackNote, v.marked = s.visit.packName, s.visit.packNote, s.visit.marked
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
	s.visit = visit{}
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

// NamePack names the connected pack in the header and in every question, until the connection ends.
// The note, such as its last visit, stands beside the name in the header.
func (s *Session) NamePack(name, note string) { s.visit.packName, s.visit.packNote = name, note }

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
