package tinyafe

import (
	"context"
	"fmt"
	"packwright/protocol"
	"sync"
	"time"
)

type driver struct {
	client   Client
	settings []protocol.Setting

	mu      sync.Mutex
	modules map[protocol.ID]known
}

// known is what need not be asked again while the same module has an ID.
type known struct {
	serial, firmware string
	cells            int // 0 until read
	limits           protocol.Limits
	// storing is set from a write, after which a module may be deaf for a while,
	// until it is heard again.
	storing bool
}

func newDriver(link protocol.Link) *driver {
	return &driver{client: Client{link}, settings: settings(), modules: map[protocol.ID]known{}}
}

// update changes what is known of a module, if change is not nil, and returns it.
func (d *driver) update(id protocol.ID, change func(*known)) known {
	d.mu.Lock()
	defer d.mu.Unlock()
	module := d.modules[id]
	if change != nil {
		change(&module)
		d.modules[id] = module
	}
	return module
}

func (d *driver) Probe(ctx context.Context, id protocol.ID) error {
	_, err := d.client.SerialNumber(ctx, id)
	return err
}

func (d *driver) Identify(ctx context.Context, id protocol.ID) (protocol.Identity, error) {
	serial, err := d.client.SerialNumber(ctx, id)
	if err != nil {
		return protocol.Identity{}, err
	}
	info, err := d.client.Versions(ctx, id)
	if err != nil {
		return protocol.Identity{}, err
	}
	info[infoSerial] = serial
	d.update(id, func(m *known) {
		if m.serial != serial || m.firmware != info[infoFirmware] {
			*m = known{serial: serial, firmware: info[infoFirmware]}
		}
		m.storing = false
	})
	return protocol.Identity{Serial: serial, Info: info}, nil
}

func (d *driver) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	d.update(id, func(m *known) { m.cells = 0 })
	reading, err := d.ReadCells(ctx, protocol.Reading{ID: id})
	if err != nil {
		return protocol.Reading{}, err
	}
	return d.ReadStatus(ctx, reading)
}

// ReadCells uses command 20, which the other modules overhear to learn the
// pack's lowest cell.
func (d *driver) ReadCells(ctx context.Context, last protocol.Reading) (protocol.Reading, error) {
	cells, err := d.client.Cells(ctx, last.ID)
	if err != nil {
		return protocol.Reading{}, err
	}
	last.Time = time.Now()
	// Zeros at the end are padding or dead channels; only the cell count tells which.
	if len(cells) == maxCells {
		count, err := d.cellCount(ctx, last.ID)
		if err != nil {
			return protocol.Reading{}, err
		}
		cells = cells[:count]
	} else {
		d.update(last.ID, func(m *known) { m.cells = 0 })
	}
	last.Cells = cells
	return last, nil
}

func (d *driver) cellCount(ctx context.Context, id protocol.ID) (int, error) {
	if count := d.update(id, nil).cells; count > 0 {
		return count, nil
	}
	words, err := d.client.ReadRegisters(ctx, id, regCells, 1)
	if err != nil {
		return 0, err
	}
	return d.noteCellCount(id, words[0]), nil
}

func (d *driver) noteCellCount(id protocol.ID, count uint16) int {
	if count == 0 || count > maxCells {
		count = maxCells
	}
	return d.update(id, func(m *known) { m.cells = int(count) }).cells
}

func (d *driver) ReadStatus(ctx context.Context, last protocol.Reading) (protocol.Reading, error) {
	registers, err := d.client.ReadRegisters(ctx, last.ID, regSensor1, liveEnd-regSensor1)
	if err != nil {
		return protocol.Reading{}, err
	}
	return withStatus(last, registers), nil
}

func (d *driver) Control(ctx context.Context, id protocol.ID, key protocol.Key, on bool) error {
	switch key {
	case controlBalancing:
		return d.client.SetBalancing(ctx, id, on)
	case controlDO1:
		return d.client.SetDO1(ctx, id, on)
	case controlDO2:
		return d.client.SetDO2(ctx, id, on)
	case controlSync:
		return d.client.Synchronize(ctx, protocol.FactoryID)
	case controlRestart:
		return d.client.Restart(ctx, id)
	case controlDefaults:
		defer d.update(id, func(m *known) { m.cells = 0 })
		return d.client.ResetSettings(ctx, id)
	default:
		return fmt.Errorf("a Tiny AFE has no control %q", key)
	}
}

func (d *driver) SetID(ctx context.Context, from, to protocol.ID) error {
	// A sleeping module drops its first command, and may only wake for its own ID.
	if from == protocol.FactoryID {
		if err := d.client.send(ctx, request(from, "wake", cmdReadID)); err != nil {
			return err
		}
	}
	return d.client.WriteID(ctx, from, to)
}
