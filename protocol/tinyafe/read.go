package tinyafe

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
	"time"
)

var _ protocol.CombinedReader = (*driver)(nil)

func (d *driver) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	d.update(id, func(m *known) { m.cells, m.sentCells = 0, 0 })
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
	d.update(last.ID, func(m *known) { m.sentCells = len(cells) })
	last.Cells = cells
	return d.judged(last)
}

func (d *driver) ReadStatus(ctx context.Context, last protocol.Reading) (protocol.Reading, error) {
	registers, err := d.client.ReadRegisters(ctx, last.ID, regSensor1, liveEnd-regSensor1)
	if err != nil {
		return protocol.Reading{}, err
	}
	return d.judged(withStatus(last, registers))
}

// ReadCombined reads registers 0 to 28. They always hold 16 cells, so it relies on
// command 20 to have told how many count.
func (d *driver) ReadCombined(ctx context.Context, last protocol.Reading) (protocol.Reading, error) {
	count := d.update(last.ID, nil).sentCells
	if count == 0 {
		return d.Read(ctx, last.ID)
	}
	registers, err := d.client.ReadRegisters(ctx, last.ID, 0, liveEnd)
	if err != nil {
		return protocol.Reading{}, err
	}
	last.Time, last.Cells = time.Now(), make([]protocol.Millivolts, count)
	for i := range last.Cells {
		last.Cells[i] = protocol.Millivolts(registers[i])
	}
	return d.judged(withStatus(last, registers[regSensor1:]))
}

// CellsEvery is how long a module may go without command 20, on which balancing depends.
func (d *driver) CellsEvery() time.Duration { return 2 * time.Second }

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

// judged gives a reading its notes. No other device answers a module's commands,
// so a wild value is a fault to show, and does not stand in the way of a write.
func (d *driver) judged(r protocol.Reading) (protocol.Reading, error) {
	if err := plausible.CheckMostCells(r.Cells); err != nil {
		return protocol.Reading{}, plausible.Advise(err, "Check the module's cell connector and its firmware")
	}
	r.Notes = nil
	if note, open := plausible.OpenWire(r.Cells); open {
		r.Notes = append(r.Notes, note)
	}
	if r.CellSum() == 0 {
		r.Notes = append(r.Notes, plausible.Flat(0))
	}
	if value, found := plausible.ImpossibleValue(d.values, r); found {
		r.Notes = append(r.Notes, protocol.Note{Impossible: true, Text: fmt.Sprintf(
			"%s reads %s, which is impossible. Check the probe and its wires.", value.Label, value.Text(r))})
	}
	return r, nil
}
