package equalizer

import (
	"context"
	"packwright/protocol"
	"packwright/protocol/internal/plausible"
	"sync"
	"time"
)

type driver struct {
	link  protocol.Link
	scale string

	mu sync.Mutex
	// tooLarge counts each board's temperatures in a row that cannot be whole degrees.
	tooLarge map[protocol.ID]int
}

func newDriver(link protocol.Link, options protocol.Options) protocol.Driver {
	return &driver{link: link, scale: options[optionScale], tooLarge: map[protocol.ID]int{}}
}

// status returns a status reply that can be shown, and the doubts about it.
func (d *driver) status(ctx context.Context, id protocol.ID) ([]byte, []protocol.Note, error) {
	frame, err := d.link.Do(ctx, request(id, "read status", cmdStatus, 0))
	if err != nil {
		return nil, nil, err
	}
	notes, err := judge(frame)
	if err != nil {
		return nil, nil, plausible.Advise(err, "It may be another model that frames its replies alike: check its label")
	}
	return frame, notes, nil
}

// judge takes the temperature as tenths, the scale in which the most is possible.
func judge(status []byte) ([]protocol.Note, error) {
	if status[atConfigured] == 0 {
		return nil, plausible.Refuse("it would be set to no cells")
	}
	return plausible.Judge(values(), protocol.Reading{Cells: cells(status), Values: protocol.Values{
		valueVoltage:     protocol.Raw(wordAt(status, atVoltage)),
		valueTemperature: sentTemperature(status),
	}})
}

func sentTemperature(status []byte) protocol.Raw {
	return protocol.Raw(int16(wordAt(status, atTemperature)))
}

func cells(status []byte) []protocol.Millivolts {
	detected := make([]protocol.Millivolts, status[atDetected])
	for i := range detected {
		detected[i] = protocol.Millivolts(wordAt(status, atCells+2*i))
	}
	return detected
}

func (d *driver) Probe(ctx context.Context, id protocol.ID) error {
	_, _, err := d.status(ctx, id)
	return err
}

func (d *driver) Identify(ctx context.Context, id protocol.ID) (protocol.Identity, error) {
	frame, _, err := d.status(ctx, id)
	if err != nil {
		return protocol.Identity{}, err
	}
	return protocol.Identity{Cells: int(frame[atDetected])}, nil
}

// Read leaves out the board's highest cell, lowest cell and spread, which have
// been seen at odds with the cells beside them.
func (d *driver) Read(ctx context.Context, id protocol.ID) (protocol.Reading, error) {
	frame, notes, err := d.status(ctx, id)
	if err != nil {
		return protocol.Reading{}, err
	}
	r := protocol.Reading{
		ID: id, Time: time.Now(), Cells: cells(frame), State: state(frame),
		Values: protocol.Values{
			valueVoltage:  protocol.Raw(wordAt(frame, atVoltage)),
			valueAverage:  protocol.Raw(wordAt(frame, atAverage)),
			valueCurrent:  protocol.Raw(wordAt(frame, atCurrent)),
			valueDetected: protocol.Raw(frame[atDetected]),
		},
		Flags: map[protocol.Key]bool{
			// The board's own bit for this has been seen set on healthy packs.
			flagCellCount:   frame[atDetected] != frame[atConfigured],
			flagResistance:  frame[atAlarms]&bitResistance != 0,
			flagOverVoltage: frame[atAlarms]&bitOverVoltage != 0,
			flagEnabled:     frame[atSwitch] == 1,
			flagCharging:    frame[atDirection]&bitCharging != 0,
			flagDischarging: frame[atDirection]&bitDischarging != 0,
		},
	}
	tenths, doubts := d.temperature(id, sentTemperature(frame))
	r.Values[valueTemperature], r.Notes = tenths, append(notes, doubts...)
	return r, nil
}

func state(status []byte) string {
	switch {
	case status[atDirection]&bitCharging != 0:
		return stateCharging
	case status[atDirection]&bitDischarging != 0:
		return stateDischarging
	case status[atSwitch] == 0:
		return stateOff
	default:
		return stateIdle
	}
}

// temperature gives tenths of a degree, whichever the board sends.
func (d *driver) temperature(id protocol.ID, sent protocol.Raw) (protocol.Raw, []protocol.Note) {
	// One damaged frame that passes its checksum must not settle the scale for good.
	const mostWholeDegrees, proof = 100, 2
	d.mu.Lock()
	defer d.mu.Unlock()
	if max(sent, -sent) > mostWholeDegrees {
		d.tooLarge[id]++
	} else if d.tooLarge[id] < proof {
		d.tooLarge[id] = 0
	}
	switch {
	case d.scale == scaleWhole:
		return 10 * sent, nil
	case d.scale == scaleTenths || d.tooLarge[id] > 0:
		return sent, nil
	default:
		return 10 * sent, []protocol.Note{{
			Text: "The temperature scale is unconfirmed: shown as whole degrees, but some boards send tenths. " +
				"If you know it, set it in the line settings, or with --option temperature_scale=tenths or =whole.",
		}}
	}
}
