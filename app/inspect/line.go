package inspect

import (
	"fmt"
	"packwright/internal/protocol/gateway"
)

// A link is poor when both are reached: one stray timeout proves nothing.
const (
	poorFailures = 3
	poorPercent  = 5
)

func (l Link) poor() bool {
	return l.Failures() >= poorFailures && l.Failures()*100 >= l.Requests*poorPercent
}

func (l Link) String() string {
	return fmt.Sprintf("%d of %d requests failed (%d unanswered, %d garbled)",
		l.Failures(), l.Requests, l.Timeouts, l.Garbled)
}

func (l Link) plus(other Link) Link {
	return Link{l.Requests + other.Requests, l.Timeouts + other.Timeouts, l.Garbled + other.Garbled}
}

func (l Link) minus(other Link) Link {
	return Link{l.Requests - other.Requests, l.Timeouts - other.Timeouts, l.Garbled - other.Garbled}
}

// links names each board with a poor link, and the line when it is poor even without its worst board.
func (j *judge) links() {
	var all, worst Link
	for i, b := range j.read {
		all = all.plus(b.Link)
		if i == 0 || b.Link.Failures() > worst.Failures() {
			worst = b.Link
		}
	}
	if all.minus(worst).poor() {
		converter := "the adapter"
		if gateway.IsAddress(j.Port) {
			converter = "the gateway and its network"
		}
		j.add(PoorLink, Warn, wholePack(), fmt.Sprintf("Poor link along the line: %s.", all),
			"Check "+converter+", the cable's shield, ground and termination, "+
				"and its distance from inverters and power cables.")
	}
	for _, b := range j.read {
		if b.Link.poor() {
			j.add(PoorLink, Warn, at(b.ID), fmt.Sprintf("Poor link: %s.", b.Link),
				"Check its connectors, and its cable's distance from power cables.")
		}
	}
}
