package paceascii

import (
	"context"
	"errors"
	"packwright/protocol"
	"time"
)

// longestShortReply is more INFO than any text, settings group or acknowledgement has.
const longestShortReply = 48

// query is one request, and how to tell its reply.
type query struct {
	// board is who answers, for the worker's accounts. On RS232 that need not be the address.
	board   protocol.ID
	request frame
	what    string
	longest int // bytes of INFO in the reply
	changes bool
	// fits says whether a frame can be the reply. A reply does not name its
	// command, so fits must pass all that can be: the worker can then keep a late
	// reply from being taken for the next request's.
	fits func(reply frame) bool
}

// send returns the reply that says "done".
func (d *driver) send(ctx context.Context, q query) (frame, error) {
	match := func(b []byte) (int, protocol.Verdict) {
		f, n, verdict := parseFrame(b)
		if verdict == protocol.NoMatch || !f.isReply() || !q.fits(f) {
			return 0, protocol.NoMatch
		}
		return n, verdict
	}
	d.lastAsked.Store(uint32(q.request.address))
	raw, err := d.link.Do(ctx, protocol.Request{
		Board: q.board, Frame: q.request.encode(), What: q.what, Changes: q.changes,
		Match: match, ReplyLen: frameLen(q.longest), Refusal: refusalOf,
	})
	if err != nil {
		return frame{}, err
	}
	reply, _, _ := parseFrame(raw)
	if !reply.isPACE() {
		return frame{}, lookAlike(reply)
	}
	return reply, nil
}

// exchange is send for a line whose socket is known. It keeps track of silences.
func (d *driver) exchange(ctx context.Context, q query) ([]byte, error) {
	fits, address := q.fits, q.request.address
	if d.socket == rs485 {
		q.fits = func(reply frame) bool { return reply.address == address && fits(reply) }
	}
	reply, err := d.send(ctx, q)
	d.noteOutcome(q.board, err)
	return reply.info, err
}

// shortQuery is a request to one pack for anything but its live data.
func shortQuery(id protocol.ID, c code, what string, info ...byte) query {
	return query{
		board: id, request: paceFrame(id, c, info...), what: what, longest: longestShortReply,
		fits: func(reply frame) bool { return isPlain(reply.info) || c == cmdShortCircuit && len(reply.info) == 1 },
	}
}

// isPlain reports whether INFO is neither live data nor a single byte. The
// answer to a greeting is one byte, and can come after the socket is known.
func isPlain(info []byte) bool { return len(info) != 1 && !isLive(info) }

// ask exchanges a short query. If that took a second attempt, the worker still
// expects a reply to the first, and would take each next reply for it. A live
// reply, which looks like no other, ends that.
func (d *driver) ask(ctx context.Context, q query) ([]byte, error) {
	start := time.Now()
	info, err := d.exchange(ctx, q)
	if !protocol.IsLineFault(err) && time.Since(start) > gap+timeout {
		_ = d.ping(ctx, q.board) // it only saves time
	}
	return info, err
}

// ping asks for the shortest live reply that the pack is known to give.
func (d *driver) ping(ctx context.Context, id protocol.ID) error {
	selector := byte(id)
	if d.socket == rs232 && d.bank.way == firstOnly {
		selector = allPacks
	}
	_, err := d.askLive(ctx, statusLayout(), id, selector)
	return err
}

// askOptional is ask for what a board may lack. It reports false if the board
// refuses the command, or leaves it unanswered while it answers others.
func (d *driver) askOptional(ctx context.Context, q query) (info []byte, has bool, err error) {
	pack, command := d.pack(q.board), q.request.code
	answers, tried := pack.answers[command]
	if tried && !answers {
		return nil, false, nil
	}
	info, err = d.ask(ctx, q)
	// A missing serial number or setting looks like another board, so that takes many silences.
	const rounds = 3
	for round := 0; !tried && errors.Is(err, protocol.ErrTimeout); round++ {
		if err := d.ping(ctx, q.board); err != nil {
			return nil, false, err
		}
		if round == rounds {
			pack.answers[command] = false
			return nil, false, nil
		}
		info, err = d.ask(protocol.WithPriority(ctx, protocol.Person), q)
	}
	if err != nil && !declines(err) {
		return nil, false, err
	}
	pack.answers[command] = true
	return info, err == nil, nil
}

// declines reports whether err is a board's lasting "no".
func declines(err error) bool {
	var refusal *protocol.Refusal
	return errors.As(err, &refusal) && !refusal.Transient
}
