package tinyafe

import (
	"context"
	"errors"
	"packwright/protocol"
)

// Limits asks the module for its own ranges and defaults, and falls back on
// the datasheet's ranges if it refuses.
func (d *driver) Limits(ctx context.Context, id protocol.ID) (protocol.Limits, error) {
	if limits := d.update(id, nil).limits; limits != nil {
		return limits, nil
	}
	limits, err := d.ownLimits(ctx, id)
	if refusal := (*protocol.Refusal)(nil); errors.As(err, &refusal) && !refusal.Transient {
		limits, err = d.datasheetLimits(ctx, id)
	}
	if err != nil {
		return nil, err
	}
	d.update(id, func(m *known) { m.limits = limits })
	return limits, nil
}

// datasheetLimits takes the balancing threshold's scale from the value that the
// module holds, since the two scales' ranges do not overlap.
func (d *driver) datasheetLimits(ctx context.Context, id protocol.ID) (protocol.Limits, error) {
	words, err := d.client.ReadRegisters(ctx, id, regCells, settingCount)
	if err != nil {
		return nil, err
	}
	limits := protocol.Limits{}
	for i, s := range d.settings {
		limit := s.Limit()
		limit.Step = coarseness(s, words[i])
		limits[s.Key] = limit
	}
	return limits, nil
}

func (d *driver) ownLimits(ctx context.Context, id protocol.ID) (protocol.Limits, error) {
	var tables [Current][]uint16
	for table := range Current {
		words, err := d.client.ReadTable(ctx, id, table)
		if err != nil {
			return nil, err
		}
		tables[table] = words
	}
	limits := protocol.Limits{}
	for i, s := range d.settings {
		step := coarseness(s, tables[Maximum][i])
		limits[s.Key] = protocol.Limit{
			Min:     decodeSetting(s, tables[Minimum][i], step),
			Max:     decodeSetting(s, tables[Maximum][i], step),
			Default: decodeSetting(s, tables[Default][i], step),
			Step:    step,
			Own:     true,
		}
	}
	return limits, nil
}

// ReadSettings uses command 3, whose reply cannot be taken for one of the
// identical replies to command 13.
func (d *driver) ReadSettings(ctx context.Context, id protocol.ID) (protocol.Values, error) {
	limits, err := d.Limits(ctx, id)
	if err != nil {
		return nil, err
	}
	words, err := d.client.ReadRegisters(ctx, id, regCells, settingCount)
	if err != nil {
		return nil, err
	}
	d.noteCellCount(id, words[0])
	values := protocol.Values{}
	for i, s := range d.settings {
		values[s.Key] = decodeSetting(s, words[i], limits[s.Key].Step)
	}
	return values, nil
}

// Batches puts neighbouring registers into one request, so that a trip and its
// recovery change together.
func (d *driver) Batches(_, changes protocol.Values) []protocol.Values {
	var batches []protocol.Values
	adjoins := false
	for _, s := range d.settings {
		value, changed := changes[s.Key]
		if changed && !adjoins {
			batches = append(batches, protocol.Values{})
		}
		if changed {
			batches[len(batches)-1][s.Key] = value
		}
		adjoins = changed
	}
	return batches
}

func (d *driver) WriteSettings(ctx context.Context, id protocol.ID, batch protocol.Values) error {
	limits, err := d.Limits(ctx, id)
	if err != nil {
		return err
	}
	var first uint16
	var words []uint16
	for _, s := range d.settings {
		if value, changed := batch[s.Key]; changed {
			if words == nil {
				first = s.Register
			} else if s.Register != first+uint16(len(words)) {
				return errors.New("a batch must hold neighbouring registers")
			}
			words = append(words, uint16(value/max(limits[s.Key].Step, 1)))
		}
	}
	// Wait with reads rather than wear the module's flash with repeated writes.
	if module := d.update(id, nil); module.storing {
		serial, err := d.client.SerialNumber(ctx, id)
		if err != nil {
			return err
		}
		if module.serial != "" && serial != module.serial {
			return protocol.ErrOtherBoard
		}
	}
	defer d.update(id, func(m *known) { m.storing, m.cells, m.sentCells = true, 0, 0 })
	return d.client.WriteRegisters(ctx, id, first, words...)
}
