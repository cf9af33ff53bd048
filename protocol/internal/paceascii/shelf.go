package paceascii

import (
	"packwright/protocol"
	"sync"
	"time"
)

// freshFor is how long after it has been fetched a reading may be given as a new one.
const freshFor = 1500 * time.Millisecond

// measurement is a pack's reading, or why its values cannot be shown.
type measurement struct {
	reading protocol.Reading
	err     error
	cells   int
	relayed bool
}

// shelf keeps each pack's latest measurement, since one reply holds a whole
// bank's. It also serves those who need not wait for their turn on the line.
type shelf struct {
	mu    sync.Mutex
	packs map[protocol.ID]shelved
	// vacant has a bit for each ID at which there is known to be no pack, until vacantUntil.
	vacant      uint32
	vacantUntil time.Time
}

type shelved struct {
	measurement
	at     time.Time
	unread bool
}

func (s *shelf) put(id protocol.ID, m measurement, unread bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.packs == nil {
		s.packs = map[protocol.ID]shelved{}
	}
	s.packs[id] = shelved{m, time.Now(), unread}
}

// takeUnread gives a fresh measurement, once.
func (s *shelf) takeUnread(id protocol.ID) (measurement, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	pack := s.packs[id]
	if !pack.unread || time.Since(pack.at) > freshFor {
		return measurement{}, false
	}
	pack.unread = false
	s.packs[id] = pack
	return pack.measurement, true
}

func (s *shelf) recent(id protocol.ID) (measurement, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	pack, ok := s.packs[id]
	return pack.measurement, ok && time.Since(pack.at) <= recentFor
}

func (s *shelf) markRead(id protocol.ID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if pack, ok := s.packs[id]; ok {
		pack.unread = false
		s.packs[id] = pack
	}
}

func (s *shelf) drop(id protocol.ID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.packs, id)
}

func (s *shelf) clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.packs)
	s.vacant = 0
}

func (s *shelf) setVacant(ids uint32, until time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.vacant, s.vacantUntil = ids, until
}

func (s *shelf) isVacant(id protocol.ID) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.vacant>>id&1 == 1 && time.Now().Before(s.vacantUntil)
}
