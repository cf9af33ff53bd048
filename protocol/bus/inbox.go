package bus

import (
	"bytes"
	"packwright/protocol"
	"slices"
	"time"
)

const (
	// lateHorizon is how late a reply can be and still be recognised as late.
	lateHorizon = 10 * time.Second
	// inboxLimit is several times the longest reply of any family.
	inboxLimit = 16384
)

// inbox finds the reply among echoes, stray bytes and late replies.
//
// A late reply looks exactly like the answer to the next request of its shape.
// So every request stays outstanding until its reply has come, and a frame
// belongs to the oldest outstanding request that it fits. It also answers the
// pending request only if that older one asked the very same question. A board
// answers in order, so a reply ends the wait for that board's older requests.
type inbox struct {
	log   *Log
	line  protocol.Line
	heard []byte
	// outstanding is oldest first. While pending is set, the last is the request being waited for.
	outstanding []sentRequest
	pending     bool
	// lastSent may be echoed even if it expects no reply.
	lastSent protocol.Request
	// What became of frames that looked like the pending request's reply.
	damaged, ambiguous bool
}

type sentRequest struct {
	req      protocol.Request
	sentAt   time.Time
	timedOut bool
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
	in.discardAll()
	now := time.Now()
	in.outstanding = slices.DeleteFunc(in.outstanding, func(s sentRequest) bool {
		return now.Sub(s.sentAt) > lateHorizon
	})
	if req.Changes {
		for i, earlier := range in.outstanding {
			reached := earlier.req.Board == req.Board || req.Match == nil
			if reached && !bytes.Equal(earlier.req.Frame, req.Frame) {
				in.outstanding[i].outdated = true
			}
		}
	}
	in.lastSent, in.pending = req, req.Match != nil
	in.damaged, in.ambiguous = false, false
	if in.pending {
		in.outstanding = append(in.outstanding, sentRequest{req: req, sentAt: now})
	}
}

// giveUp leaves the pending request outstanding, and says why it went unanswered.
func (in *inbox) giveUp() error {
	if in.pending {
		in.outstanding[len(in.outstanding)-1].timedOut = true
	}
	in.pending = false
	switch {
	case in.ambiguous:
		return errAmbiguous
	case in.damaged:
		in.log.record(Garbled, in.lastSent, in.heard)
		in.heard = in.heard[:0]
		return protocol.ErrChecksum
	default:
		in.discardAll()
		return protocol.ErrTimeout
	}
}

// sift takes every whole frame out of what was heard, and returns the newest
// that answers the pending request, or nil.
func (in *inbox) sift() []byte {
	var reply []byte
	for at := 0; at < len(in.heard); {
		rest := in.heard[at:]
		echoed, whole := in.echo(rest)
		if whole {
			in.take(at, len(echoed.Frame), Echo, echoed)
			at = 0
			continue
		}
		if echoed.Frame != nil {
			break // it may yet become an echo, which is never a reply
		}
		n, index := in.match(rest)
		if index < 0 {
			at++
			continue
		}
		if matched := in.outstanding[index]; in.answersPending(matched) {
			reply = in.take(at, n, Reply, matched.req)
			// After a time-out, nothing tells which of the two requests was answered.
			if !matched.timedOut {
				in.time(Reply, in.outstanding[len(in.outstanding)-1], n)
			}
		} else {
			in.ambiguous = in.ambiguous || in.fitsPending(rest)
			in.take(at, n, Late, matched.req)
			in.time(Late, matched, n)
		}
		in.remove(index)
		at = 0
	}
	if reply != nil {
		in.pending = false
	}
	return reply
}

func (in *inbox) time(kind Kind, sent sentRequest, replyLen int) {
	in.log.timeReply(kind, time.Since(sent.sentAt)-in.line.WireTime(len(sent.req.Frame)+replyLen))
}

// echo finds the request that b begins with, or is the beginning of.
func (in *inbox) echo(b []byte) (req protocol.Request, whole bool) {
	for _, sent := range in.outstanding {
		if !sent.req.ReplyRepeats && bytes.HasPrefix(b, sent.req.Frame) {
			return sent.req, true
		}
	}
	last := in.lastSent
	switch {
	case last.Frame == nil || last.ReplyRepeats:
		return protocol.Request{}, false
	case bytes.HasPrefix(b, last.Frame):
		return last, true
	case bytes.HasPrefix(last.Frame, b):
		return last, false
	default:
		return protocol.Request{}, false
	}
}

// match finds the oldest outstanding request that the frame at the start of b fits, or -1.
func (in *inbox) match(b []byte) (n, index int) {
	for i, sent := range in.outstanding {
		n, verdict := sent.req.Match(b)
		if verdict == protocol.Intact {
			return n, i
		}
		if verdict == protocol.Damaged && in.pending && i == len(in.outstanding)-1 {
			in.damaged = true
		}
	}
	return 0, -1
}

func (in *inbox) answersPending(sent sentRequest) bool {
	return in.pending && !sent.outdated && bytes.Equal(sent.req.Frame, in.lastSent.Frame)
}

func (in *inbox) fitsPending(b []byte) bool {
	if !in.pending {
		return false
	}
	_, verdict := in.lastSent.Match(b)
	return verdict == protocol.Intact
}

// remove drops a request that has had its reply, and the older ones to the same board.
func (in *inbox) remove(index int) {
	if index == len(in.outstanding)-1 {
		in.pending = false
	}
	board, kept := in.outstanding[index].req.Board, in.outstanding[:0]
	for i, sent := range in.outstanding {
		if i > index || sent.req.Board != board {
			kept = append(kept, sent)
		}
	}
	in.outstanding = kept
}

// take removes the n bytes at an offset, and the stray bytes before them.
func (in *inbox) take(at, n int, kind Kind, req protocol.Request) []byte {
	in.discard(at)
	frame := in.log.record(kind, req, in.heard[:n])
	in.heard = slices.Delete(in.heard, 0, n)
	return frame
}

func (in *inbox) discardAll() { in.discard(len(in.heard)) }

func (in *inbox) discard(n int) {
	if n > 0 {
		in.log.record(Stray, protocol.Request{}, in.heard[:n])
		in.heard = slices.Delete(in.heard, 0, n)
	}
}
