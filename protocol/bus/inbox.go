package bus

import (
	"bytes"
	"packwright/protocol"
	"slices"
	"time"
)

const (
	// debtHorizon is how late a reply can be and still be recognised as late.
	debtHorizon = 10 * time.Second
	// inboxLimit is several times the longest reply of any family.
	inboxLimit = 2048
)

// inbox finds the reply among echoes, stray bytes and late replies.
//
// A late reply looks exactly like the answer to the next request of its shape.
// So every request that goes unanswered stays here as a debt, and a frame pays
// the oldest debt that it fits. It also answers the pending request only if
// that debt asked the very same question. A board answers in order, so a
// payment writes off that board's older debts.
type inbox struct {
	log     *Log
	heard   []byte
	debts   []debt // oldest first; the last is the pending request's, if there is one
	pending bool
	// lastSent may be echoed even if it is owed no reply.
	lastSent protocol.Request
	// What became of frames that looked like the pending request's reply.
	damaged, ambiguous bool
}

type debt struct {
	req      protocol.Request
	since    time.Time
	outdated bool // the board may have changed since it was asked
}

func (in *inbox) add(chunk []byte) {
	in.heard = append(in.heard, chunk...)
	if len(in.heard) > inboxLimit {
		in.discard(len(in.heard) - inboxLimit/2)
	}
}

// expect prepares for a request that is about to be sent.
func (in *inbox) expect(req protocol.Request) {
	// Half a frame must not join up with the start of the next.
	in.discard(len(in.heard))
	now := time.Now()
	in.debts = slices.DeleteFunc(in.debts, func(d debt) bool { return now.Sub(d.since) > debtHorizon })
	if req.Changes {
		for i, d := range in.debts {
			reached := d.req.Board == req.Board || req.Match == nil
			if reached && !bytes.Equal(d.req.Frame, req.Frame) {
				in.debts[i].outdated = true
			}
		}
	}
	in.lastSent, in.pending, in.damaged, in.ambiguous = req, req.Match != nil, false, false
	if in.pending {
		in.debts = append(in.debts, debt{req: req, since: now})
	}
}

// giveUp leaves the pending request as a debt, and says why it went unanswered.
func (in *inbox) giveUp() error {
	in.pending = false
	switch {
	case in.ambiguous:
		return errAmbiguous
	case in.damaged:
		in.log.record(Garbled, in.lastSent, in.heard)
		in.heard = in.heard[:0]
		return protocol.ErrChecksum
	default:
		in.discard(len(in.heard))
		return protocol.ErrTimeout
	}
}

// sift takes every whole frame out of what was heard, and returns the newest
// that answers the pending request, or nil.
func (in *inbox) sift() []byte {
	var reply []byte
	for at := 0; at < len(in.heard); {
		rest := in.heard[at:]
		if echoed, whole := in.echo(rest); whole {
			in.take(at, len(echoed.Frame), Echo, echoed)
			at = 0
			continue
		} else if echoed.Frame != nil {
			break // it may yet become an echo, which is never a reply
		}
		n, payee := in.payee(rest)
		if payee < 0 {
			at++
			continue
		}
		if paid := in.debts[payee]; in.answersPending(paid) {
			reply = in.take(at, n, Reply, paid.req)
		} else {
			in.ambiguous = in.ambiguous || in.fitsPending(rest)
			in.take(at, n, Late, paid.req)
		}
		in.settle(payee)
		at = 0
	}
	if reply != nil {
		in.pending = false
	}
	return reply
}

// echo finds the request that b begins with, or is the beginning of.
func (in *inbox) echo(b []byte) (req protocol.Request, whole bool) {
	for _, d := range in.debts {
		if !d.req.ReplyRepeats && bytes.HasPrefix(b, d.req.Frame) {
			return d.req, true
		}
	}
	last := in.lastSent
	if last.Frame == nil || last.ReplyRepeats {
		return protocol.Request{}, false
	}
	if whole = bytes.HasPrefix(b, last.Frame); whole || bytes.HasPrefix(last.Frame, b) {
		return last, whole
	}
	return protocol.Request{}, false
}

// payee finds the oldest debt that the frame at the start of b pays, or -1.
func (in *inbox) payee(b []byte) (n, index int) {
	for i, d := range in.debts {
		n, verdict := d.req.Match(b)
		if verdict == protocol.Intact {
			return n, i
		}
		if verdict == protocol.Damaged && in.pending && i == len(in.debts)-1 {
			in.damaged = true
		}
	}
	return 0, -1
}

func (in *inbox) answersPending(d debt) bool {
	return in.pending && !d.outdated && bytes.Equal(d.req.Frame, in.lastSent.Frame)
}

func (in *inbox) fitsPending(b []byte) bool {
	if !in.pending {
		return false
	}
	_, verdict := in.lastSent.Match(b)
	return verdict == protocol.Intact
}

// settle removes a paid debt, and the older ones of the same board.
func (in *inbox) settle(index int) {
	if index == len(in.debts)-1 {
		in.pending = false
	}
	board, kept := in.debts[index].req.Board, in.debts[:0]
	for i, d := range in.debts {
		if i > index || d.req.Board != board {
			kept = append(kept, d)
		}
	}
	in.debts = kept
}

// take removes the n bytes at an offset, and the stray bytes before them.
func (in *inbox) take(at, n int, kind Kind, req protocol.Request) []byte {
	in.discard(at)
	frame := in.log.record(kind, req, in.heard[:n])
	in.heard = slices.Delete(in.heard, 0, n)
	return frame
}

func (in *inbox) discard(n int) {
	if n > 0 {
		in.log.record(Stray, protocol.Request{}, in.heard[:n])
		in.heard = slices.Delete(in.heard, 0, n)
	}
}
