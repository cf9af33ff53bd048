package scan

import (
	"bytes"
	"fmt"
	"packwright/app/connection"
	"packwright/protocol"
	"packwright/protocol/bus"
	"slices"
	"time"
)

// usableDelay is the most that a search waits out unasked. A pack that is always later is of little use.
const usableDelay = time.Second

// missed is a probe that timed out.
type missed struct {
	bus.Unanswered
	family *protocol.Family
}

// lateReply is an answer to a missed probe, which may have come while another family was being tried.
type lateReply struct {
	missed
	delay time.Duration
}

// findLateReply looks for the first in what was heard. A probe that was
// repeated gives the shortest delay that is possible.
func findLateReply(probes []missed, heard []byte, heardAt []time.Time) (lateReply, bool) {
	for at := range heard {
		for _, probe := range slices.Backward(probes) {
			echo := bytes.HasPrefix(heard[at:], probe.Request.Frame)
			if echo || heardAt[at].Before(probe.Sent) {
				continue
			}
			if n, verdict := probe.Request.Match(heard[at:]); verdict == protocol.Intact {
				return lateReply{probe, heardAt[at+n-1].Sub(probe.Sent)}, true
			}
		}
	}
	return lateReply{}, false
}

// ample is long enough to wait for such a reply.
func (r lateReply) ample() time.Duration { return max(lateLimit, r.delay*3/2) }

// followUp is the turn that asks a late board again. One that was later than
// usableDelay gets the chance to show that it was only a stall.
func (r lateReply) followUp() turn {
	wait := r.ample()
	if r.delay > usableDelay {
		wait = lateLimit
	}
	return turn{family: r.family, ids: []protocol.ID{r.Request.Board}, wait: wait, lastWait: wait}
}

func (r lateReply) String() string {
	enough := min(r.ample().Truncate(time.Second)+time.Second, connection.LongestTimeout)
	return fmt.Sprintf("only late replies: %s %s answered %s after the request. "+
		"Set the time-out to %s (--timeout %[4]s), or look for the delay in the adapter or gateway",
		r.family.Title, r.family.Board(r.Request.Board), r.delay.Round(10*time.Millisecond), enough)
}
