package status

import (
	"context"
	"packwright/app/station"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"slices"
)

// packNamer looks the connected pack up whenever its boards or the logbook may have changed.
type packNamer struct {
	host Host
	live *station.Live
	// line is what the last look was for. due asks for another, and looking is set during one.
	line         []logbook.Member
	due, looking bool
	hadJob       bool
	found        visit.Connected
	// version goes up whenever the logbook may hold something new.
	version int
}

// key is the connected pack's, or "".
func (n *packNamer) key() logbook.Key {
	if n.found.Pack == nil {
		return ""
	}
	return n.found.Pack.Key
}

// again is for when the logbook has been changed.
func (n *packNamer) again() {
	n.due = true
	n.version++
}

func (n *packNamer) watch() {
	v, hasJob := n.host.View(), n.host.Job() != nil
	if n.hadJob && !hasJob { // it may have been an inspection or a swap
		n.again()
	}
	n.hadJob = hasJob
	if v.Live != n.live {
		n.live, n.line, n.found = v.Live, nil, visit.Connected{}
		n.version++
	}
	// The first boards of a search could be taken for the pack that they came from.
	if v.Live == nil || v.Addresses > 0 || n.looking {
		return
	}
	line := visit.Answering(v.Snapshot)
	same := slices.EqualFunc(line, n.line, func(a, b logbook.Member) bool {
		return a.ID == b.ID && a.Serial == b.Serial
	})
	if len(line) == 0 || same && !n.due {
		return
	}
	n.line, n.due, n.looking = line, false, true
	n.host.Background(func(ctx context.Context) func() {
		// The Logbook page names what cannot be read.
		found, _ := visit.Recognise(ctx, v.Home, v.Demo, logbook.Sighting{Family: v.Family, Line: line})
		return func() { n.finish(v.Live, found) }
	})
}

func (n *packNamer) finish(live *station.Live, found visit.Connected) {
	n.looking = false
	if live != n.host.View().Live {
		return
	}
	n.found = found
	n.version++
	n.host.KnowPack(found)
}
