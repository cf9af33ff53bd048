package pace

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"packwright/protocol/modbus"
	"strings"
)

const (
	regFirmware   = 150
	regSerial     = 160
	regPackSerial = 170
	textLen       = pacetable.TextLen
	textWords     = textLen / 2
)

// textSupport is how a pack has met requests for its text.
type textSupport uint8

const (
	textUntried textSupport = iota
	textAnswered
	textIgnored
)

func textKeys() []protocol.Key {
	return []protocol.Key{pacetable.Firmware, pacetable.Serial, pacetable.PackSerial}
}

func (d *driver) Identify(ctx context.Context, id protocol.ID) (protocol.Identity, error) {
	info, err := d.readText(ctx, id)
	if errors.Is(err, protocol.ErrTimeout) {
		info, err = d.insistOnText(ctx, id, err)
	}
	if err != nil {
		return protocol.Identity{}, err
	}
	identity := protocol.Identity{Serial: pacetable.SerialOf(info), Info: info}
	d.learn(id, func(k *known) {
		if k.serial != nil && *k.serial != identity.Serial {
			k.cells, k.writable = 0, false
		}
		k.serial = new(identity.Serial)
	})
	if identity.Serial == "" {
		reading, err := d.Read(ctx, id)
		if err != nil {
			return protocol.Identity{}, err
		}
		identity.Cells = len(reading.Cells)
	}
	return identity, nil
}

// insistOnText tells lost replies from a pack that ignores its text registers,
// which must not cost it its live data. A blank serial number looks like
// another pack, so that takes many silences with live data between them.
func (d *driver) insistOnText(ctx context.Context, id protocol.ID, silence error) (map[protocol.Key]string, error) {
	const rounds = 3
	switch d.recall(id).text {
	case textAnswered:
		return nil, silence
	case textIgnored:
		return nil, nil
	case textUntried:
	}
	for range rounds {
		if _, err := d.Read(ctx, id); err != nil {
			return nil, err
		}
		info, err := d.readText(protocol.WithPriority(ctx, protocol.Person), id)
		if !errors.Is(err, protocol.ErrTimeout) {
			return info, err
		}
	}
	d.learn(id, func(k *known) { k.text = textIgnored })
	return nil, nil
}

// readText leaves out what the pack refuses or leaves blank.
func (d *driver) readText(ctx context.Context, id protocol.ID) (map[protocol.Key]string, error) {
	keys := textKeys()
	words, err := d.registers(ctx, id, regFirmware, len(keys)*textWords)
	if protocol.IsRefusal(err) {
		words, err = d.readEachText(ctx, id)
	}
	if err != nil {
		return nil, err
	}
	d.learn(id, func(k *known) { k.text = textAnswered })
	info := map[protocol.Key]string{}
	for i, key := range keys {
		if text := decodeText(words[i*textWords:][:textWords]); text != "" {
			info[key] = text
		}
	}
	return info, nil
}

func (d *driver) readEachText(ctx context.Context, id protocol.ID) ([]uint16, error) {
	all := make([]uint16, len(textKeys())*textWords)
	for at := 0; at < len(all); at += textWords {
		words, err := d.registers(ctx, id, uint16(regFirmware+at), textWords)
		if err != nil && !protocol.IsRefusal(err) {
			return nil, err
		}
		copy(all[at:], words)
	}
	return all, nil
}

func (d *driver) WriteText(ctx context.Context, id protocol.ID, key protocol.Key, text string) error {
	register := uint16(regSerial)
	if key == pacetable.PackSerial {
		register = regPackSerial
	}
	switch {
	case key != pacetable.Serial && key != pacetable.PackSerial:
		return fmt.Errorf("a PACE pack has no text %q that can be changed", key)
	case strings.ContainsFunc(text, pacetable.Unprintable):
		return fmt.Errorf("%q cannot be stored; use ASCII letters, digits and punctuation", text)
	case len(text) > textLen:
		return fmt.Errorf("%q is too long; use at most %d characters", text, textLen)
	}
	d.learn(id, func(k *known) { k.writable = false })
	return d.write(ctx, id, register, encodeText(text)...)
}

func decodeText(words []uint16) string {
	return pacetable.DecodeText(modbus.AppendWords(nil, binary.BigEndian, words...))
}

func encodeText(text string) []uint16 {
	padded := make([]byte, textLen)
	copy(padded, text)
	return modbus.Words(padded, binary.BigEndian)
}
