package pace

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"slices"
)

const (
	firstSetting = 60
	settingCount = 55
)

func decodeSetting(s protocol.Setting, word uint16) protocol.Raw {
	if s.Scale.Unit == protocol.Celsius {
		return protocol.Raw(int16(word))
	}
	return protocol.Raw(word)
}

func (d *driver) ReadSettings(ctx context.Context, id protocol.ID) (protocol.Values, error) {
	// On another map these registers hold something else.
	if !d.recall(id).writable {
		if err := d.Probe(ctx, id); err != nil {
			return nil, err
		}
	}
	words, err := d.registers(ctx, id, firstSetting, settingCount)
	if err != nil {
		return nil, err
	}
	values := protocol.Values{}
	for _, s := range d.settings {
		values[s.Key] = decodeSetting(s, words[s.Register-firstSetting])
	}
	return values, nil
}

// Limits scales the pack voltages to the cells that are fitted.
func (d *driver) Limits(ctx context.Context, id protocol.ID) (protocol.Limits, error) {
	cells := d.recall(id).cells
	if cells == 0 {
		reading, err := d.Read(ctx, id)
		if err != nil {
			return nil, err
		}
		cells = len(reading.Cells)
	}
	return pacetable.Limits(d.settings, cells), nil
}

// Batches gives one register a batch.
func (d *driver) Batches(held, changes protocol.Values) []protocol.Values {
	var batches []protocol.Values
	for _, s := range d.settings {
		if value, changed := changes[s.Key]; changed {
			batches = append(batches, protocol.Values{s.Key: value})
		}
	}
	return pacetable.InSafeOrder(held, batches)
}

func (d *driver) WriteSettings(ctx context.Context, id protocol.ID, batch protocol.Values) error {
	i := slices.IndexFunc(d.settings, func(s protocol.Setting) bool {
		_, changed := batch[s.Key]
		return changed
	})
	if i < 0 || len(batch) != 1 {
		return fmt.Errorf("a batch must hold one PACE setting, not %v", batch)
	}
	s := d.settings[i]
	word := uint16(batch[s.Key])
	if decodeSetting(s, word) != batch[s.Key] {
		return fmt.Errorf("%s: %s does not fit its register", s.Label, s.Format(batch[s.Key]))
	}
	return d.write(ctx, id, s.Register, word)
}
