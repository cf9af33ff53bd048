package paceascii

import (
	"context"
	"packwright/protocol"
	"sync/atomic"
	"time"
)

// recentFor is how long a reading still says that a pack is there, and how many cells it has.
const recentFor = 10 * time.Second

type driver struct {
	link  protocol.Link
	turns *turns
	shelf shelf
	// lastAsked is the address of the latest request. Matchers read it.
	lastAsked atomic.Uint32

	// The rest belongs to whoever has the turn.
	socket socket
	// presumed is set while RS485 rests on a single silence.
	presumed bool
	// socketInDoubt makes the next step start afresh.
	socketInDoubt bool
	silences      int // in a row, on RS232
	bank          bank
	packs         map[protocol.ID]*known
	// cabledSerial is what the cabled pack said when it was last identified, or nil.
	cabledSerial *string
}

// known is what has been learnt of the pack at an ID.
type known struct {
	// greeted is set once it has answered as an RS485 pack.
	greeted bool
	// provedAt is when it was last proved that a change reaches it.
	provedAt time.Time
	// answers says which optional commands it answers at all.
	answers  map[code]bool
	identity *protocol.Identity
}

func newDriver(link protocol.Link) *driver {
	return &driver{link: link, turns: newTurns(), packs: map[protocol.ID]*known{}}
}

func (d *driver) pack(id protocol.ID) *known {
	if d.packs[id] == nil {
		d.packs[id] = &known{answers: map[code]bool{}}
	}
	return d.packs[id]
}

// forget drops what is known of the line, as the cable may be in another socket.
func (d *driver) forget() {
	d.socket, d.presumed, d.socketInDoubt, d.silences = unknownSocket, false, false, 0
	d.bank = bank{mayHaveMoved: true}
	clear(d.packs)
	d.shelf.clear()
}

// inTurn runs a step when the line is free, unless the cable is in a pack-to-pack socket.
func (d *driver) inTurn(ctx context.Context, step func() error) error {
	return d.turns.do(ctx, func() error {
		if err := d.listen(ctx); err != nil {
			return err
		}
		if d.socketInDoubt {
			d.forget()
		}
		err := step()
		if d.socket == rs232 {
			d.shelf.setVacant(d.bank.vacancies())
		}
		return err
	})
}

// Probe answers for a bank from its latest reply, so that a search does not wait for a poll at each address.
func (d *driver) Probe(ctx context.Context, id protocol.ID) error {
	if m, ok := d.shelf.recent(id); ok && m.relayed {
		return m.err
	}
	if d.shelf.isVacant(id) {
		return d.absent(ctx)
	}
	return d.inTurn(ctx, func() error {
		if d.socket == rs232 && id == cabled {
			return d.recount(ctx)
		}
		if err := d.relocate(ctx, id); err != nil || !d.isRelayed(id) {
			return err
		}
		_, err := d.recent(ctx, id)
		return err
	})
}

// Read may give a reading that came a moment ago in one reply with another
// pack's. It does so once, and the reading has the time of that reply.
func (d *driver) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	if m, ok := d.shelf.takeUnread(id); ok {
		return m.reading, m.err
	}
	var m measurement
	err := d.inTurn(ctx, func() error {
		if err := d.locate(ctx, id); err != nil {
			return err
		}
		if err := d.measure(ctx, id); err != nil {
			return err
		}
		if err := d.checkCable(ctx, id); err != nil {
			d.shelf.drop(id)
			return err
		}
		d.shelf.markRead(id)
		m, _ = d.shelf.recent(id)
		return m.err
	})
	return m.reading, err
}

// recent gives a pack's latest reading, and asks for a new one only if that is old.
func (d *driver) recent(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	if m, ok := d.shelf.recent(id); ok {
		return m.reading, m.err
	}
	if err := d.measure(ctx, id); err != nil {
		return protocol.Reading{}, err
	}
	m, _ := d.shelf.recent(id)
	return m.reading, m.err
}

// directly runs a step that needs more of a pack than its live data.
func (d *driver) directly(ctx context.Context, id protocol.ID, step func() error) error {
	return d.inTurn(ctx, func() error {
		if err := d.locate(ctx, id); err != nil {
			return err
		}
		if d.isRelayed(id) {
			return d.checkRelayed(ctx, id)
		}
		if d.pack(id).identity == nil {
			if _, err := d.identify(ctx, id); err != nil {
				return err
			}
		}
		if err := d.pack(id).identity.CheckAccess(); err != nil {
			return err
		}
		return step()
	})
}

// change is the only way to alter a pack. The caller has come through directly.
func (d *driver) change(ctx context.Context, q query) error {
	if err := d.prove(ctx, q.board); err != nil {
		return err
	}
	q.changes = true
	d.shelf.markRead(q.board) // what was measured before the change is not new
	_, err := d.ask(ctx, q)
	return err
}
