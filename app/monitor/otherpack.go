package monitor

import (
	"packwright/app/connection"
	"packwright/app/events"
	"packwright/protocol"
	"slices"
)

// OtherPack gives a channel that is closed once another pack answers in place of the present one, as when the cable
// is moved. The silent boards of the old pack have left the connection's list by then.
func (m *Monitor) OtherPack() <-chan struct{} {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.otherPack
}

// members holds the serial number that each ID had when the pack was last in no doubt.
type members map[protocol.ID]string

func (m members) has(serial string) bool {
	for _, known := range m {
		if known == serial {
			return true
		}
	}
	return false
}

// doubtMembers asks the pack's other boards afresh who they are, now that one has been exchanged.
func (p *poller) doubtMembers(exchanged *tracked) {
	for _, t := range p.boards {
		if t != exchanged && p.members.has(t.Identity.Serial) {
			t.restart()
			t.misses, t.due = 0, exchanged.due
		}
	}
}

// followPack decides, once each board has either said who it is or stayed silent, whether this is still the same pack.
// In doubt it is, since a silent board must not vanish from its pack.
func (p *poller) followPack() {
	var silent []protocol.ID
	answering, anyMember, anyExchanged := 0, false, false
	for _, t := range p.boards {
		switch serial := t.Identity.Serial; {
		case t.misses >= staleAfter:
			silent = append(silent, t.ID)
		case t.needsIdentity && !t.Unreadable():
			return
		case serial != "":
			answering++
			anyMember = anyMember || p.members.has(serial)
			anyExchanged = anyExchanged || p.members[t.ID] != ""
		}
	}
	// One new board among silent ones is a replacement, unless the pack never had another.
	enough := answering > 1 || len(p.boards) == 1 && p.only == nil
	switch {
	case anyMember || len(p.members) == 0:
		p.noteMembers()
	case anyExchanged && enough:
		p.changePack(silent)
	}
}

func (p *poller) noteMembers() {
	clear(p.members)
	for _, t := range p.boards {
		if t.Identity.Serial != "" {
			p.members[t.ID] = t.Identity.Serial
		}
	}
}

func (p *poller) changePack(silent []protocol.ID) {
	text := "Another pack answers now"
	if len(silent) > 0 {
		text += "; no longer listed: " + connection.NameBoards(p.conn.Family, silent) + " of the pack before"
	}
	for _, id := range silent {
		p.conn.Disown(id)
	}
	p.conn.Events.Add(events.Found, p.conn.Port(), text)
	p.mu.Lock()
	p.boards = slices.DeleteFunc(p.boards, func(t *tracked) bool { return slices.Contains(silent, t.ID) })
	close(p.otherPack)
	p.otherPack = make(chan struct{})
	p.mu.Unlock()
	p.noteMembers()
}
