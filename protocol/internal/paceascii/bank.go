package paceascii

import (
	"context"
	"errors"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
	"time"
)

// way is how the packs behind an RS232 socket are read.
type way uint8

const (
	untried way = iota
	// together is one reply for all packs.
	together
	// firstOnly is where asking for all gives the cabled pack: a lone pack, a
	// slave's socket, or a master that relays only what is asked for by number.
	firstOnly
	// oneByOne is where the reply for all cannot be trusted.
	oneByOne
)

// tryAllEvery is how often a bank that is read one by one is asked for all packs again.
const tryAllEvery = 30 * time.Second

// bank is what is known of the packs behind an RS232 socket.
type bank struct {
	way     way
	askedAt time.Time // for all packs
	// size is the most packs that there have been, or 0 if nothing has said.
	size      int
	countedAt time.Time
	// sent is how many packs the latest reply for all held.
	sent int
	// numbered is how many it held when their numbers were last checked.
	numbered int
	// relayed has a bit for each pack that has answered to its number.
	relayed uint32
	// mayHaveMoved is set until the cabled pack has given its serial number again.
	mayHaveMoved bool
}

// count takes in a number of packs, unless it is none or 255.
func (b *bank) count(packs int) {
	b.countedAt = time.Now()
	switch {
	case packs == 1 && b.way != together: // a slave's socket, where the pack may answer to its old number too
		b.size, b.relayed, b.numbered = 1, 0, 0
	case packs <= lastID:
		b.size = max(b.size, packs)
	}
}

// doubtCable has the cabled pack identified and the packs counted again.
func (b *bank) doubtCable() { b.mayHaveMoved, b.countedAt = true, time.Time{} }

// mayHold reports whether a relayed pack's number is worth asking for. Numbers can have gaps.
func (b *bank) mayHold(id protocol.ID) bool {
	below := 1
	for other := cabled + 1; other < id; other++ {
		below += int(b.relayed >> other & 1)
	}
	return b.size == 0 || below < b.size
}

// vacancies gives a bit for each ID that needs no request to be found empty, and how long that holds.
func (b *bank) vacancies() (ids uint32, until time.Time) {
	ids, until = 1<<0, b.countedAt.Add(recentFor)
	if b.way == together {
		until = b.askedAt.Add(recentFor)
	}
	for id := cabled + 1; id <= lastID; id++ {
		switch b.way {
		case together:
			if int(id) > b.size {
				ids |= 1 << id
			}
		case firstOnly, oneByOne:
			if !b.mayHold(id) {
				ids |= 1 << id
			}
		case untried:
		}
	}
	return ids, until
}

// measure puts a new measurement of the pack on the shelf, and those that come with it.
func (d *driver) measure(ctx context.Context, id protocol.ID) error {
	if d.socket == rs485 {
		return d.measureOne(ctx, id)
	}
	if id < cabled || id > lastID {
		return d.absent(ctx)
	}
	if d.asksAll(id) {
		packs, err := d.measureAll(ctx)
		if err != nil || int(id) <= packs {
			return err
		}
	}
	if id == cabled {
		err := d.measureOne(ctx, id)
		if err != nil {
			d.bank.askedAt = time.Time{} // a slave's socket may answer only when asked for all
		}
		return err
	}
	return d.measureRelayed(ctx, id)
}

func (d *driver) asksAll(id protocol.ID) bool {
	since := time.Since(d.bank.askedAt)
	switch d.bank.way {
	case together:
		return int(id) <= d.bank.size || since > recentFor
	case firstOnly:
		return id == cabled
	case oneByOne:
		return since > tryAllEvery
	default:
		return true
	}
}

func (d *driver) measureRelayed(ctx context.Context, id protocol.ID) error {
	if d.bank.way == together {
		return d.absent(ctx)
	}
	if d.bank.countedAt.IsZero() || !d.bank.mayHold(id) && time.Since(d.bank.countedAt) > recentFor {
		if err := d.recount(ctx); err != nil {
			return err
		}
	}
	if !d.bank.mayHold(id) {
		return d.absent(ctx)
	}
	err := d.measureOne(ctx, id)
	if declines(err) {
		return d.absent(ctx)
	}
	if err == nil {
		d.bank.relayed |= 1 << id
	}
	return err
}

func (d *driver) recount(ctx context.Context) error {
	g, err := d.greet(ctx, cabled, cabled, 1)
	d.noteOutcome(cabled, err)
	if err == nil {
		d.bank.count(g.number)
	}
	return err
}

// absent is the time-out of a pack that is not relayed. It needs no request,
// but takes a moment, so that a caller who tries again does not spin.
func (d *driver) absent(ctx context.Context) error {
	if err := pause(ctx, 5*time.Millisecond); err != nil {
		return err
	}
	return fmt.Errorf("%w: the pack with the cable does not relay it (only the master's socket relays)",
		protocol.ErrVacant)
}

// measureAll asks for all packs, settles the way to read them, and says how many it has measured.
func (d *driver) measureAll(ctx context.Context) (packs int, err error) {
	b := &d.bank
	b.askedAt = time.Now()
	analog, err := d.askAll(ctx, analogLayout())
	measuredAt := time.Now()
	if err != nil {
		if b.way == untried && errors.Is(err, protocol.ErrTimeout) && protocol.PriorityOf(ctx) == protocol.Person {
			b.way = oneByOne
		}
		return 0, err
	}
	if b.way == together && len(analog) != b.size {
		b.doubtCable()
		d.shelf.clear()
	}
	b.sent = len(analog)
	if len(analog) > max(1, b.numbered) && len(analog) >= b.size {
		highest, err := d.highestNumber(ctx, analog)
		if err != nil {
			return 0, err
		}
		b.size, b.numbered = highest, len(analog)
	}
	// Records carry no address, so with a pack missing they cannot be numbered.
	if len(analog) == 0 || len(analog) > 1 && len(analog) < b.size {
		b.way = oneByOne
		return 0, nil
	}
	status, err := d.askAll(ctx, statusLayout())
	if err != nil {
		return 0, err
	}
	if len(status) != len(analog) {
		b.way = oneByOne
		return 0, nil
	}
	b.way = firstOnly
	if len(analog) > 1 {
		b.way, b.size = together, len(analog)
	}
	for i := range analog {
		d.shelve(cabled+protocol.ID(i), analog[i], status[i], measuredAt)
	}
	return len(analog), nil
}

// askAll gives no records if the reply is a refusal, or cannot be divided for certain.
func (d *driver) askAll(ctx context.Context, l layout) ([]record, error) {
	info, err := d.askLive(ctx, l, cabled, allPacks)
	if declines(err) {
		return nil, nil
	}
	return l.split(info), err
}

func (d *driver) measureOne(ctx context.Context, id protocol.ID) error {
	d.shelf.drop(id)
	analog, err := d.askOne(ctx, analogLayout(), id)
	measuredAt := time.Now()
	if err != nil {
		return err
	}
	status, err := d.askOne(ctx, statusLayout(), id)
	if err != nil {
		return err
	}
	d.shelve(id, analog, status, measuredAt)
	return nil
}

func (d *driver) askOne(ctx context.Context, l layout, id protocol.ID) (record, error) {
	info, err := d.askLive(ctx, l, id, byte(id))
	if err != nil {
		return record{}, err
	}
	if d.isRelayed(id) && (len(info) <= liveHead || info[liveHead] == 0) {
		return record{}, d.absent(ctx)
	}
	r, ok := l.cut(info[min(liveHead, len(info)):])
	if !ok {
		return record{}, plausible.Refuse("its %s are not laid out as PACE's are", l.what)
	}
	return r, nil
}

func (d *driver) shelve(id protocol.ID, analog, status record, measuredAt time.Time) {
	reading, err := decodeReading(analog, status)
	if err == nil {
		reading.ID, reading.Time = id, measuredAt
	}
	if b := d.bank; err == nil && id == cabled && b.sent > 1 && b.sent < b.size {
		reading.Notes = append(reading.Notes, protocol.Note{LacksBoards: true, Text: fmt.Sprintf(
			"Its packs go up to number %d, but it relays only %d. "+
				"Check each pack's power, address switches and link cable.",
			b.size, b.sent)})
	}
	doubted := d.socket == rs232 && id == cabled && d.bank.mayHaveMoved && d.cabledSerial != nil
	d.shelf.put(id, measurement{reading, err, len(analog.cells) / 2, d.isRelayed(id)}, !doubted)
}

// askLive asks for the pack with a number, or for all.
func (d *driver) askLive(ctx context.Context, l layout, id protocol.ID, selector byte) ([]byte, error) {
	packs := 1
	if selector == allPacks {
		packs = lastID
		if d.bank.size > 0 {
			packs = d.bank.size + 1 // one may have joined
		}
	}
	q := liveQuery(l, id, selector, packs)
	if d.socket == rs232 {
		q.request.address = uint8(cabled)
	}
	if fits := q.fits; d.isRelayed(id) {
		// A socket that relays nothing may give its own pack's data, under that pack's number.
		q.fits = func(reply frame) bool { return fits(reply) && (!l.fits(reply.info) || reply.info[1] == selector) }
	}
	return d.exchange(ctx, q)
}

func liveQuery(l layout, id protocol.ID, selector byte, packs int) query {
	what := "read " + l.what
	if selector == allPacks {
		what += " of all packs"
	}
	return query{
		board: id, request: paceFrame(id, l.command, selector), what: what, longest: liveHead + packs*l.longest(),
		fits: func(reply frame) bool { return l.fits(reply.info) || isPlain(reply.info) },
	}
}
