package tinyafe

import (
	"context"
	"fmt"
	"packwright/protocol"
	"sync"
)

type driver struct {
	client   Client
	settings []protocol.Setting
	values   []protocol.Value

	mu      sync.Mutex
	modules map[protocol.ID]known
}

// known is what need not be asked again while the same module has an ID.
type known struct {
	serial, firmware string
	// cells is how many are configured, or 0 until that has been read.
	cells int
	// sentCells is how many the latest command 20 gave, or 0 if that may have changed.
	sentCells int
	limits    protocol.Limits
	// storing is set from a write, after which a module may be deaf for a while,
	// until it is heard again.
	storing bool
}

func newDriver(link protocol.Link) *driver {
	return &driver{client: Client{link}, settings: settings(), values: values(), modules: map[protocol.ID]known{}}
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
		defer d.update(id, func(m *known) { m.cells, m.sentCells = 0, 0 })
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
