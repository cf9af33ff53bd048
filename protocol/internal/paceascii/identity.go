package paceascii

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"regexp"
)

const relayedReason = "its live data is relayed by pack 1, and nothing else reaches it on RS232; " +
	"move the cable to this pack, where it shows as pack 1"

var (
	// paceFirmware begins the version of PACE's own firmware: P16S100A-1812-1.00.
	paceFirmware = regexp.MustCompile(`^P\d+S\d+A-`)
	// date is what some makers store in place of the pack's serial number.
	date = regexp.MustCompile(`^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|[A-Za-z]{3} +\d\d?,? +\d{4}|20\d{6})\b`)
)

func (d *driver) Identify(ctx context.Context, id protocol.ID) (identity protocol.Identity, err error) {
	if m, ok := d.shelf.recent(id); ok && m.relayed {
		return relayedIdentity(m.cells), nil // no request could tell more
	}
	err = d.inTurn(ctx, func() error {
		locate := d.relocate
		if id == cabled {
			locate = d.locate // pack 1 is reached on either socket
		}
		if err := locate(ctx, id); err != nil {
			return err
		}
		identity, err = d.identify(ctx, id)
		return err
	})
	return identity, err
}

func relayedIdentity(cells int) protocol.Identity {
	return protocol.Identity{Cells: cells, Relayed: true, ReadOnly: relayedReason}
}

func (d *driver) isRelayed(id protocol.ID) bool { return d.socket == rs232 && id != cabled }

// checkRelayed says why a pack that is relayed, or absent, cannot be reached.
func (d *driver) checkRelayed(ctx context.Context, id protocol.ID) error {
	identity, err := d.identify(ctx, id)
	if err != nil {
		return err
	}
	return identity.CheckAccess()
}

func (d *driver) identify(ctx context.Context, id protocol.ID) (protocol.Identity, error) {
	if d.isRelayed(id) {
		cells, err := d.countCells(ctx, id)
		if err != nil {
			return protocol.Identity{}, err
		}
		return relayedIdentity(cells), nil
	}
	d.pack(id).identity = nil
	info, err := d.readSerials(ctx, id)
	if err != nil {
		return protocol.Identity{}, err
	}
	firmware, _, err := d.askOptional(ctx, shortQuery(id, cmdFirmware, "read firmware"))
	if err != nil {
		return protocol.Identity{}, err
	}
	addText(info, pacetable.Firmware, firmware, 0)
	identity := protocol.Identity{Serial: serialOf(info), Info: info, ReadOnly: foreignReason(info[pacetable.Firmware])}
	if id == cabled {
		if d.cabledSerial != nil && *d.cabledSerial != identity.Serial {
			d.bank = bank{}
			clear(d.pack(id).answers)
			d.shelf.clear()
		}
		d.cabledSerial, d.bank.mayHaveMoved = new(identity.Serial), false
	}
	if identity.Serial == "" {
		identity.Cells, err = d.countCells(ctx, id)
		if err != nil {
			return protocol.Identity{}, err
		}
	}
	d.pack(id).identity = &identity
	return identity, nil
}

// countCells also serves a pack whose readings cannot be shown.
func (d *driver) countCells(ctx context.Context, id protocol.ID) (int, error) {
	if _, ok := d.shelf.recent(id); !ok {
		if err := d.measure(ctx, id); err != nil {
			return 0, err
		}
	}
	m, _ := d.shelf.recent(id)
	return m.cells, nil
}

// checkCable keeps the readings of the pack that the cable was moved to from
// being taken for the former pack 1's, until the new one has been identified.
func (d *driver) checkCable(ctx context.Context, id protocol.ID) error {
	if d.socket != rs232 || id != cabled || !d.bank.mayHaveMoved || d.cabledSerial == nil {
		return nil
	}
	info, err := d.readSerials(ctx, id)
	if err != nil {
		return err
	}
	if serialOf(info) != *d.cabledSerial {
		return protocol.ErrOtherBoard
	}
	d.bank.mayHaveMoved = false
	return nil
}

func (d *driver) readSerials(ctx context.Context, id protocol.ID) (map[protocol.Key]string, error) {
	reply, _, err := d.askOptional(ctx, shortQuery(id, cmdSerial, "read serial numbers"))
	info := map[protocol.Key]string{}
	addText(info, pacetable.Serial, reply, 0)
	addText(info, pacetable.PackSerial, reply, pacetable.TextLen)
	return info, err
}

// addText leaves out a text that is missing or blank.
func addText(info map[protocol.Key]string, key protocol.Key, reply []byte, at int) {
	field := reply[min(at, len(reply)):min(at+pacetable.TextLen, len(reply))]
	if text := pacetable.DecodeText(field); text != "" {
		info[key] = text
	}
}

// serialOf takes a date alone for no serial number, since a whole batch shares it.
func serialOf(info map[protocol.Key]string) string {
	if info[pacetable.Serial] == "" && date.MatchString(info[pacetable.PackSerial]) {
		return ""
	}
	return pacetable.SerialOf(info)
}

// foreignReason says why a board with this firmware is only read, or returns "".
func foreignReason(firmware string) string {
	const consequence = ", so its settings are unknown; use its maker's tool for them"
	switch {
	case paceFirmware.MatchString(firmware):
		return ""
	case firmware == "":
		return "it does not name its firmware" + consequence
	default:
		return fmt.Sprintf("its firmware, %s, is not PACE's own (a TDT board, perhaps)%s", firmware, consequence)
	}
}
