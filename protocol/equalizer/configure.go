package equalizer

import (
	"context"
	"fmt"
	"maps"
	"packwright/protocol"
	"strings"
)

// ReadSettings wants the same answer twice running. Backups and verdicts rest
// on it, and the checksum alone is too weak for those.
func (d *driver) ReadSettings(ctx context.Context, id protocol.ID) (protocol.Values, error) {
	const mostReads = 4
	var last protocol.Values
	for range mostReads {
		frame, _, err := d.status(ctx, id)
		if err != nil {
			return nil, err
		}
		values := protocol.Values{
			settingCells:      protocol.Raw(frame[atConfigured]),
			settingDifference: protocol.Raw(wordAt(frame, atDifference)),
			settingCurrent:    protocol.Raw(wordAt(frame, atMaxCurrent)),
			settingSwitch:     protocol.Raw(frame[atSwitch]),
		}
		if maps.Equal(values, last) {
			return values, nil
		}
		last = values
	}
	return nil, fmt.Errorf("read settings: no two replies agree: %w", protocol.ErrChecksum)
}

func (d *driver) Limits(context.Context, protocol.ID) (protocol.Limits, error) {
	limits := protocol.Limits{}
	for _, s := range settings() {
		limits[s.Key] = s.Limit()
	}
	return limits, nil
}

// Batches switches balancing off before the other changes, and on after them.
func (d *driver) Batches(_, changes protocol.Values) []protocol.Values {
	var batches []protocol.Values
	for _, s := range settings() {
		value, changed := changes[s.Key]
		switch {
		case changed && s.Switch && value == 0:
			batches = append([]protocol.Values{{s.Key: value}}, batches...)
		case changed:
			batches = append(batches, protocol.Values{s.Key: value})
		}
	}
	return batches
}

func (d *driver) WriteSettings(ctx context.Context, id protocol.ID, batch protocol.Values) error {
	for _, s := range settings() {
		if value, changed := batch[s.Key]; changed && len(batch) == 1 {
			return d.write(ctx, id, s, value)
		}
	}
	return fmt.Errorf("a batch must hold one equalizer setting, not %v", batch)
}

func (d *driver) write(ctx context.Context, id protocol.ID, s protocol.Setting, value protocol.Raw) error {
	if protocol.Raw(uint16(value)) != value {
		return fmt.Errorf("%s: %s does not fit its frame", s.Label, s.Format(value))
	}
	req := request(id, "set "+strings.ToLower(s.Label), byte(s.Register), uint16(value))
	// A board says no by answering with the value that it keeps.
	req.Refusal = func(reply []byte) *protocol.Refusal {
		if kept := protocol.Raw(wordAt(reply, atData)); kept != value {
			return &protocol.Refusal{Meaning: "it keeps " + s.Format(kept), Uncoded: true}
		}
		return nil
	}
	_, err := d.link.Do(ctx, req)
	return err
}
