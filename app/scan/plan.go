package scan

import (
	"cmp"
	"packwright/protocol"
	"slices"
	"time"
)

const (
	// lateLimit is how long a search waits for a late board: 400 ms, the reply's wire time, and some room.
	lateLimit = 600 * time.Millisecond
	// promptLimit is how soon a prompt board's reply begins, through a slow adapter.
	promptLimit = 45 * time.Millisecond
)

// turn is one family's go at a port.
//
// On a silent line a whole time-out for each address would add up to most of a
// minute. So a turn moves on once a prompt board would have begun to answer,
// and waits long only after its last request. A slower board is heard then, and
// is asked again.
type turn struct {
	family *protocol.Family
	ids    []protocol.ID
	// wait is the silence after which an address is given up, and lastWait the same for the last.
	wait, lastWait time.Duration
	// everyAddress is set for the turns after the first round.
	everyAddress bool
}

// plan tries every family's usual addresses before any family's other addresses.
func (q Query) plan(candidates []*protocol.Family) []turn {
	var usual, rest []turn
	for _, family := range candidates {
		timeout := q.timeout(family)
		wait := max(family.Line.Gap, min(promptLimit, timeout/2))
		likeliest := union(q.IDs[:min(len(q.IDs), 1)], family.Addresses.Usual)
		all := union(q.IDs, family.Addresses.Usual, family.Addresses.Searched())
		usual = append(usual, turn{family: family, ids: likeliest, wait: wait, lastWait: timeout})
		rest = append(rest, turn{
			family: family, ids: all, wait: wait, lastWait: max(timeout, lateLimit), everyAddress: true,
		})
	}
	return append(usual, rest...)
}

func (q Query) timeout(family *protocol.Family) time.Duration {
	return cmp.Or(q.Timeout, family.Line.Timeout)
}

// union joins lists of IDs in their order, each ID once.
func union(lists ...[]protocol.ID) []protocol.ID {
	var ids []protocol.ID
	for _, id := range slices.Concat(lists...) {
		if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}
