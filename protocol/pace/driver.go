package pace

import (
	"context"
	"errors"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/internal/plausible"
	"packwright/protocol/modbus"
	"sync"
	"time"
)

var errBroadcast = errors.New("address 0 is PACE's broadcast; set the pack's switches to 1 or above")

type driver struct {
	link     protocol.Link
	settings []protocol.Setting

	mu    sync.Mutex
	packs map[protocol.ID]known
}

// known is what has been learnt of the pack at an address.
type known struct {
	refusesReserved bool
	// writable is set while the latest reading leaves no doubt about the map.
	writable bool
	text     textSupport
	// cells is 0 until the pack that gave serial has been read.
	cells  int
	serial *string
}

func newDriver(link protocol.Link) *driver {
	return &driver{link: link, settings: pacetable.Settings(), packs: map[protocol.ID]known{}}
}

func (d *driver) recall(id protocol.ID) known {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.packs[id]
}

func (d *driver) learn(id protocol.ID, change func(*known)) {
	d.mu.Lock()
	defer d.mu.Unlock()
	pack := d.packs[id]
	change(&pack)
	d.packs[id] = pack
}

func (d *driver) registers(ctx context.Context, id protocol.ID, first uint16, count int) ([]uint16, error) {
	if id == 0 {
		return nil, errBroadcast
	}
	reply, err := d.link.Do(ctx, modbus.Read(id, modbus.ReadHolding, first, count))
	if err != nil {
		return nil, err
	}
	return modbus.Registers(reply), nil
}

func (d *driver) Probe(ctx context.Context, id protocol.ID) error {
	_, err := d.Read(ctx, id)
	return err
}

func (d *driver) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	var reading protocol.Reading
	live, err := d.readLive(ctx, id)
	if err == nil {
		reading, err = live.decode()
	}
	if !protocol.IsLineFault(err) {
		d.learn(id, func(k *known) {
			k.writable, k.cells = err == nil && len(reading.Notes) == 0, len(reading.Cells)
		})
	}
	if err != nil {
		return protocol.Reading{}, err
	}
	reading.ID, reading.Time = id, time.Now()
	return reading, nil
}

func (d *driver) readLive(ctx context.Context, id protocol.ID) (*liveRegisters, error) {
	if !d.recall(id).refusesReserved {
		words, err := d.registers(ctx, id, 0, liveCount)
		if err == nil {
			return (*liveRegisters)(words), nil
		}
		if !protocol.IsRefusal(err) {
			return nil, err
		}
		d.learn(id, func(k *known) { k.refusesReserved = true })
	}
	return d.readAroundReserved(ctx, id)
}

func (d *driver) readAroundReserved(ctx context.Context, id protocol.ID) (*liveRegisters, error) {
	var live liveRegisters
	for _, block := range [][2]uint16{{regCells, regAmbient}, {regCurrent, regCycles}, {regWarnings, regBalancing}} {
		words, err := d.registers(ctx, id, block[0], int(block[1]-block[0]+1))
		var refusal *protocol.Refusal
		if errors.As(err, &refusal) && refusal.Code <= modbus.IllegalAddress {
			return nil, otherMap(&live, block)
		}
		if err != nil {
			return nil, err
		}
		copy(live[block[0]:], words)
	}
	return &live, nil
}

// otherMap explains a block that every PACE board has, and this one refuses. The
// cells are read first, since a wild one is the plainer evidence.
func otherMap(live *liveRegisters, refused [2]uint16) error {
	err := plausible.CheckEveryCell(live.cells())
	if err == nil {
		err = plausible.Refuse("it has no registers %d to %d", refused[0], refused[1])
	}
	return plausible.Advise(err, otherMapAdvice)
}

// write is the only way to a pack's registers, and is shut while its map is in doubt.
func (d *driver) write(ctx context.Context, id protocol.ID, first uint16, words ...uint16) error {
	if !d.recall(id).writable {
		reading, err := d.Read(ctx, id)
		if err != nil {
			return err
		}
		if len(reading.Notes) > 0 {
			return errors.New(reading.Notes[0].Text)
		}
	}
	_, err := d.link.Do(ctx, modbus.Write(id, first, words...))
	return err
}
