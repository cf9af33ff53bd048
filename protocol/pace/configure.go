package pace

import (
	"context"
	"fmt"
	"maps"
	"packwright/protocol"
	"slices"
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
	reading, err := d.Read(ctx, id)
	if err != nil {
		return nil, err
	}
	cells := protocol.Raw(len(reading.Cells))
	limits := protocol.Limits{}
	for _, s := range d.settings {
		limit := s.Limit()
		if isPackVoltage(s) {
			limit.Min, limit.Max = cells*lowestCellSetting, min(cells*highestCellSetting, s.Max)
		}
		limits[s.Key] = limit
	}
	return limits, nil
}

// Batches gives one register a batch, each time the first that breaks no rule.
// There always is one when both ends keep the rules.
func (d *driver) Batches(held, changes protocol.Values) []protocol.Values {
	state := protocol.Values{}
	maps.Copy(state, held)
	var pending []protocol.Key
	for _, s := range d.settings {
		if _, changed := changes[s.Key]; changed {
			pending = append(pending, s.Key)
		}
	}
	var batches []protocol.Values
	for len(pending) > 0 {
		next := max(0, slices.IndexFunc(pending, func(key protocol.Key) bool { return d.keepsRules(state, key, changes[key]) }))
		key := pending[next]
		state[key] = changes[key]
		batches = append(batches, protocol.Values{key: changes[key]})
		pending = slices.Delete(pending, next, next+1)
	}
	return batches
}

func (d *driver) keepsRules(before protocol.Values, key protocol.Key, value protocol.Raw) bool {
	after := maps.Clone(before)
	after[key] = value
	return !slices.ContainsFunc(d.rules, func(r protocol.Rule) bool { return r.Holds(before) && !r.Holds(after) })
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
