package inspect

import (
	"fmt"
	"packwright/protocol"
	"slices"
	"time"
)

// longestGap is how far apart two readings may be and still be compared. Over
// longer times cells and temperatures move by themselves.
const longestGap = 30 * time.Second

// impossibleCell is a voltage, in mV, that no cell reaches.
const impossibleCell = 5000

// Observe adds a reading to what is known of the board.
func (b *Board) Observe(family *protocol.Family, r protocol.Reading) {
	follows := b.Readings > 0 && abs(r.Time.Sub(b.Last.Time)) <= longestGap
	b.observeCells(r, follows)
	b.observeValues(family, r, follows)
	b.flow.observe(family, r)
	if b.Alarms == nil {
		b.Alarms = map[protocol.Key]bool{}
	}
	for _, flag := range family.Alarms(r) {
		b.Alarms[flag.Key] = true
	}
	if slices.Contains(family.Protection.Unwatched, r.State) {
		b.unprotected = family.StateLabel(r)
	}
	if why := impossibility(family, r); why != "" {
		b.impossible = why
	}
	b.Last = r
	b.Readings++
}

func (b *Board) observeCells(r protocol.Reading, follows bool) {
	if len(r.Cells) != len(b.Cells) {
		b.Cells = make([]Cell, len(r.Cells))
		b.jumps, b.steps, b.swings = jumpFinder{}, stepFinder{}, swingFinder{}
		for i, mv := range r.Cells {
			b.Cells[i] = Cell{Lowest: mv, Highest: mv}
		}
	}
	if len(r.Cells) == 0 {
		return
	}
	if !follows {
		b.jumps.restart()
		b.steps.restart()
		b.swings.restart()
	}
	s := sample{Reading: r, median: typical(r.Cells)}
	b.jumps.observe(s)
	b.steps.observe(s)
	b.swings.observe(s)
	for i, mv := range r.Cells {
		cell := &b.Cells[i]
		cell.Lowest, cell.Highest, cell.Jump = min(cell.Lowest, mv), max(cell.Highest, mv), b.jumps.largest(i)
	}
}

// sample is a reading with its median cell.
type sample struct {
	protocol.Reading
	median protocol.Millivolts
}

// course is how one value went.
type course struct {
	// readings counts those that held the value. A sensor at the end of its range holds none.
	readings        int
	lowest, highest protocol.Raw
	// from and to are the largest move between two readings.
	from, to protocol.Raw
}

func (c *course) add(raw protocol.Raw) {
	if c.readings == 0 {
		c.lowest, c.highest = raw, raw
	}
	c.readings++
	c.lowest, c.highest = min(c.lowest, raw), max(c.highest, raw)
}

func (b *Board) observeValues(family *protocol.Family, r protocol.Reading, follows bool) {
	if b.values == nil {
		b.values = map[protocol.Key]*course{}
	}
	for _, value := range family.Values {
		raw, ok := r.Values[value.Key]
		if !ok || value.Role == protocol.RoleOther || value.Role.IsTemperature() && atEnd(value, raw) {
			continue
		}
		c := b.values[value.Key]
		if c == nil {
			c = &course{}
			b.values[value.Key] = c
		}
		c.add(raw)
		if before, ok := b.Last.Values[value.Key]; ok && follows && abs(raw-before) > abs(c.to-c.from) {
			c.from, c.to = before, raw
		}
		if value.Role == protocol.RoleCurrent {
			b.Load = max(b.Load, abs(value.Scale.Milli(raw)))
		}
	}
}

// course gives how a value went. It counts no readings for one that was never seen.
func (b Board) course(value protocol.Value) course {
	if c := b.values[value.Key]; c != nil {
		return *c
	}
	return course{}
}

// impossibility says why a reading cannot be that of a working battery, or returns "".
func impossibility(family *protocol.Family, r protocol.Reading) string {
	if note, ok := r.Impossible(); ok {
		return note.Text
	}
	// A recording keeps the words of a note, and not its kind.
	if _, highest, ok := r.Extremes(); ok && len(r.Notes) > 0 && r.Cells[highest] > impossibleCell {
		return r.Notes[0].Text
	}
	if mv, ok := family.Milli(r, protocol.RoleVoltage); ok && mv < deadBelow {
		return fmt.Sprintf("It answers, but measures only %s.", protocol.Millivolts(mv))
	}
	return ""
}
