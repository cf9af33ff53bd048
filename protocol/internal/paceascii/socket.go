package paceascii

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"packwright/protocol"
	"sync/atomic"
	"time"
)

// socket is the kind of line. It decides where a request lands: on RS232 the
// address is ignored, and all but live data reaches the pack with the cable.
// That pack is number 1, so a request to pack 1 is right on either kind.
type socket uint8

const (
	unknownSocket socket = iota
	rs232
	rs485
)

const (
	cabled protocol.ID = 1
	// nobody is the board in the worker's accounts when an address is asked only to learn the socket.
	nobody protocol.ID = lastID + 1
	// proofLasts is how long a line without silences is still known to be RS485.
	proofLasts = 30 * time.Second
	// mostSilences is how many requests in a row may go unanswered before RS232 is in doubt.
	mostSilences = 6
)

// How many requests a second address must leave unanswered to count as empty.
const (
	// silencesForFirst is enough for pack 1, which is reached whatever the verdict.
	silencesForFirst = 1
	silencesToRead   = 3
	silencesToChange = 6
)

const unknownPackNumber = -1

var errSocketInDoubt = errors.New("it is not certain that a change would reach this pack, and not the one with " +
	"the cable; plug the cable into this pack's RS232 socket, where it is pack 1")

// greeting is the answer to the command that gives a count of packs on RS232, and the address on RS485.
type greeting struct {
	asked, from protocol.ID
	number      int // or unknownPackNumber
}

// isOwn reports whether the answer is the one that an RS485 pack gives.
func (g greeting) isOwn() bool { return g.from == g.asked && g.number == int(g.asked) }

// mayBeOwn also allows for a board that does not know the command.
func (g greeting) mayBeOwn() bool {
	return g.isOwn() || g.from == g.asked && g.number == unknownPackNumber
}

// greet asks one address, up to so many times, without presuming the socket.
func (d *driver) greet(ctx context.Context, address, board protocol.ID, times int) (greeting, error) {
	var from atomic.Uint32 // a refusal has an address too
	q := shortQuery(address, cmdNumber, fmt.Sprintf("ask who is at address %d", address))
	q.board, q.longest = board, 1
	q.fits = func(reply frame) bool {
		// On RS232 the reply may come from any address. But on RS485 an empty
		// address must not claim the reply of the one that is asked next.
		superseded := d.lastAsked.Load() != uint32(address)
		if isLive(reply.info) || superseded && reply.address != uint8(address) {
			return false
		}
		from.Store(uint32(reply.address))
		return true
	}
	reply, err := d.send(ctx, q)
	for asked := 1; asked < times && errors.Is(err, protocol.ErrTimeout); asked++ {
		reply, err = d.send(ctx, q)
	}
	if err != nil && !declines(err) {
		return greeting{}, err
	}
	g := greeting{asked: address, from: protocol.ID(from.Load()), number: unknownPackNumber}
	if len(reply.info) == 1 {
		g.number = int(reply.info[0])
	}
	return g, nil
}

// locate learns the socket, if need be, by way of the pack at id.
func (d *driver) locate(ctx context.Context, id protocol.ID) error {
	if d.socket == rs485 && d.pack(id).greeted || d.socket == rs232 {
		return nil
	}
	return d.relocate(ctx, id)
}

// relocate makes an RS485 pack say its address, which shows up a line that is RS232 after all.
func (d *driver) relocate(ctx context.Context, id protocol.ID) error {
	if d.socket == rs232 {
		return nil
	}
	own, err := d.greet(ctx, id, id, 1)
	if err != nil {
		return err
	}
	wellFounded := id == cabled || !d.presumed
	if d.socket == rs485 && wellFounded && own.mayBeOwn() {
		d.pack(id).greeted = true
		return nil
	}
	if id == cabled {
		return d.survey(ctx, own, silencesForFirst)
	}
	return d.survey(ctx, own, silencesToRead)
}

// survey decides the socket by how a second address answers.
func (d *driver) survey(ctx context.Context, own greeting, silences int) error {
	address, board := d.witness(own.asked)
	other, err := d.greet(protocol.WithPriority(ctx, protocol.Poll), address, board, silences)
	var isRS232 bool
	switch {
	case err == nil:
		isRS232, err = d.samePack(ctx, own, other)
	case errors.Is(err, protocol.ErrTimeout) && own.from == own.asked:
		isRS232, err = d.relaysSeveral(ctx, own)
	}
	if err != nil {
		return err
	}
	if isRS232 {
		d.forget()
		d.socket = rs232
		d.bank.count(own.number)
		return nil
	}
	d.socket, d.presumed = rs485, silences == silencesForFirst
	d.pack(own.asked).greeted = true
	return nil
}

// witness picks the second address: one that has answered, if there is any.
func (d *driver) witness(id protocol.ID) (address, board protocol.ID) {
	for other := range protocol.ID(lastID + 1) {
		if other != id && d.pack(other).greeted {
			return other, other
		}
	}
	if id == cabled {
		return 0, nobody
	}
	return cabled, nobody
}

// samePack reports whether one pack has answered at two addresses.
func (d *driver) samePack(ctx context.Context, own, other greeting) (bool, error) {
	if own.isOwn() && other.isOwn() {
		return false, nil
	}
	if own.number == other.number && own.number != unknownPackNumber {
		return true, nil
	}
	var serials [2][]byte
	for i, address := range []protocol.ID{own.asked, other.asked} {
		q := shortQuery(address, cmdSerial, fmt.Sprintf("read the serial numbers at address %d", address))
		q.board = own.asked
		reply, err := d.send(ctx, q)
		if err != nil && !declines(err) {
			return false, err
		}
		serials[i] = reply.info
	}
	return bytes.Equal(serials[0], serials[1]), nil
}

// relaysSeveral looks for a master whose count of packs happens to be the address asked.
func (d *driver) relaysSeveral(ctx context.Context, own greeting) (bool, error) {
	if own.number <= 1 {
		return false, nil
	}
	q := liveQuery(analogLayout(), own.asked, allPacks, min(own.number, lastID))
	q.board = nobody
	reply, err := d.send(protocol.WithPriority(ctx, protocol.Poll), q)
	if errors.Is(err, protocol.ErrTimeout) || declines(err) {
		return false, nil // an RS485 pack need not answer that
	}
	return len(analogLayout().split(reply.info)) > 1, err
}

// prove returns nil only if a change to the pack at id cannot land on another.
func (d *driver) prove(ctx context.Context, id protocol.ID) error {
	if id == cabled || time.Since(d.pack(id).provedAt) < proofLasts {
		return nil
	}
	own, err := d.greet(ctx, id, id, 1)
	if err == nil {
		err = d.survey(ctx, own, silencesToChange)
	}
	if err != nil {
		return err
	}
	if d.socket == rs232 {
		return d.checkRelayed(ctx, id)
	}
	// The second address's silence says nothing if the whole line was silent.
	again, err := d.greet(ctx, id, id, 1)
	if err != nil {
		return err
	}
	if !own.mayBeOwn() || !again.mayBeOwn() {
		return errSocketInDoubt
	}
	d.pack(id).provedAt = time.Now()
	return nil
}

// noteOutcome doubts what is known after a silence, which is all that shows when a cable is moved.
func (d *driver) noteOutcome(board protocol.ID, err error) {
	if !protocol.IsLineFault(err) {
		d.silences = 0
		return
	}
	d.pack(board).provedAt = time.Time{}
	switch {
	case d.socket == rs485 && d.presumed:
		d.socketInDoubt = true
	case d.socket == rs232 && board == cabled:
		d.bank.doubtCable()
		d.silences++
		d.socketInDoubt = d.socketInDoubt || d.silences >= mostSilences
	}
}
