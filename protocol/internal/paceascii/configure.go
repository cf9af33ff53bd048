package paceascii

import (
	"context"
	"errors"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
	"slices"
)

// ReadSettings leaves out each group that the pack refuses, or gives in another length.
func (d *driver) ReadSettings(ctx context.Context, id protocol.ID) (protocol.Values, error) {
	values := protocol.Values{}
	for _, g := range groups() {
		err := d.directly(ctx, id, func() error {
			held, _, err := d.readGroup(ctx, id, g)
			for i, value := range held {
				if key := g.fields[i].key; key != "" {
					values[key] = value
				}
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if len(values) == 0 {
		return nil, &protocol.Refusal{Uncoded: true, Meaning: "it gives none of its settings"}
	}
	return values, nil
}

func (d *driver) readGroup(ctx context.Context, id protocol.ID, g group) (held []protocol.Raw, has bool, err error) {
	info, has, err := d.askOptional(ctx, shortQuery(id, g.read, "read settings: "+g.name))
	if !has {
		return nil, false, err
	}
	held, has = g.decode(info)
	return held, has, nil
}

func (d *driver) Limits(ctx context.Context, id protocol.ID) (limits protocol.Limits, err error) {
	err = d.directly(ctx, id, func() error {
		cells, err := d.countCells(ctx, id)
		if err == nil {
			limits = pacetable.Limits(settings(), cells)
		}
		return err
	})
	return limits, err
}

// Batches gives a batch to each group that changes.
func (d *driver) Batches(held, changes protocol.Values) []protocol.Values {
	var batches []protocol.Values
	for _, g := range groups() {
		if batch := g.part(changes); len(batch) > 0 {
			batches = append(batches, batch)
		}
	}
	return pacetable.InSafeOrder(held, batches)
}

// WriteSettings reads the batch's group afresh, so that the rest of it goes back as the pack holds it.
func (d *driver) WriteSettings(ctx context.Context, id protocol.ID, batch protocol.Values) error {
	all := groups()
	at := slices.IndexFunc(all, func(g group) bool { return len(batch) > 0 && len(g.part(batch)) == len(batch) })
	if at < 0 {
		return fmt.Errorf("a batch must hold settings of one PACE group, not %v", batch)
	}
	g := all[at]
	return d.directly(ctx, id, func() error {
		if err := d.checkReading(ctx, id); err != nil {
			return err
		}
		held, has, err := d.readGroup(ctx, id, g)
		if err != nil {
			return err
		}
		if !has {
			return fmt.Errorf("it does not give its %s settings as expected, so they are not written", g.name)
		}
		// The checksum is a plain sum, and what it lets through would be stored.
		again, _, err := d.readGroup(ctx, id, g)
		if err != nil {
			return err
		}
		if !slices.Equal(held, again) {
			return fmt.Errorf("its %s settings differ between two reads: %w", g.name, protocol.ErrChecksum)
		}
		info, err := g.encode(held, batch)
		if err != nil {
			return err
		}
		return d.change(ctx, shortQuery(id, g.write, "write settings: "+g.name, info...))
	})
}

// checkReading says why the pack's live data makes a write unsafe, or returns nil.
func (d *driver) checkReading(ctx context.Context, id protocol.ID) error {
	reading, err := d.recent(ctx, id)
	for _, note := range reading.Notes {
		if note.BlocksWrites {
			return errors.New(note.Text)
		}
	}
	return err
}
