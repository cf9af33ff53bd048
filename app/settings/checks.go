package settings

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"packwright/app/journal"
	"packwright/protocol"
	"slices"
	"strings"
)

// check works out each board's changes, and everything that speaks against them.
func (p *Plan) check(ctx context.Context, wanted Wanted) error {
	family := p.job.Conn.Family
	for _, t := range p.boards {
		t.changes = differing(t.Values, wanted[t.ID])
	}
	history := p.historyOfOddValues()
	for _, t := range p.boards {
		if len(t.changes) == 0 {
			continue
		}
		reading, err := t.handle.Read(ctx)
		if err != nil {
			return fmt.Errorf("%w\nNothing was changed", p.job.Conn.BoardError(t.ID, err))
		}
		p.checkBoard(t, reading, history)
	}
	if impossible := p.concerns.of(Impossible); len(impossible) > 0 {
		return &Refusal{Family: family, Concerns: impossible}
	}
	if p.action != journal.Undo { // the differences were the write's doing
		p.findFlattened(wanted)
	}
	p.word()
	return nil
}

func (p *Plan) checkBoard(t *target, reading protocol.Reading, history []journal.Entry) {
	family := p.job.Conn.Family
	for _, note := range reading.Notes {
		if note.BlocksWrites {
			p.concerns.add(t.ID, Concern{Kind: Impossible, detail: note.Text})
		}
	}
	for _, s := range family.Settings {
		value, changed := t.changes[s.Key]
		if !changed {
			continue
		}
		if reason := p.refusal(t, s, history); reason != "" {
			p.concerns.add(t.ID, Concern{Kind: Impossible, Key: s.Key, Value: value, topic: aboutValue, detail: reason})
		}
		if s.Warning != "" {
			p.concerns.add(t.ID, Concern{Key: s.Key, Value: value, topic: aboutValue, detail: s.Warning})
		}
		p.concerns.add(t.ID, wouldTrip(family, s, value, reading)...)
		p.concerns.add(t.ID, wrongCellCount(t.Board, s, value, reading)...)
		if p.action != journal.Undo {
			p.concerns.add(t.ID, loosened(s, t.Values[s.Key], value)...)
		}
	}
	caused, standing := contradictions(family, overlay(t.Values, t.changes), t.changes)
	if p.reset == "" { // the factory's values are not ours to refuse
		p.concerns.add(t.ID, caused...)
	}
	for _, c := range standing {
		c.Kind, c.detail = Warning, "it already breaks a rule: "
		p.concerns.add(t.ID, c)
	}
}

// refusal says why a board may not be given its new value, or returns "".
func (p *Plan) refusal(t *target, s protocol.Setting, history []journal.Entry) string {
	limit, limited := t.Limits[s.Key]
	if _, held := t.Values[s.Key]; !limited || !held {
		return "this board does not have the setting; leave it out"
	}
	err := s.Check(t.changes[s.Key], limit)
	if err == nil || p.reset != "" || t.heldBefore || p.onceHeld(t, s, history) {
		return ""
	}
	return err.Error()
}

// historyOfOddValues reads the journal once, and only for values that are out of range.
func (p *Plan) historyOfOddValues() []journal.Entry {
	var odd []journal.Change
	for _, t := range p.boards {
		for _, s := range p.job.Conn.Family.Settings {
			value, changed := t.changes[s.Key]
			old := journal.Change{Key: s.Key, Old: s.Text(value)}
			if changed && s.Check(value, t.Limit(s)) != nil && !slices.Contains(odd, old) {
				odd = append(odd, old)
			}
		}
	}
	if odd == nil {
		return nil
	}
	entries, _ := journal.Replacing(p.job.Home, odd) // with no journal, the range stands
	return entries
}

// onceHeld reports whether the journal shows that this very board held its new value.
// Such a value can be put back even if it is out of range.
func (p *Plan) onceHeld(t *target, s protocol.Setting, history []journal.Entry) bool {
	text := s.Text(t.changes[s.Key])
	replaced := func(c journal.Change) bool { return c.Key == s.Key && c.Old == text }
	for _, entry := range history {
		for _, board := range entry.Boards {
			same := entry.Family == p.job.Conn.Family.Name && board.ID == t.ID && board.Identity().Same(t.Identity)
			if same && slices.ContainsFunc(board.Changes, replaced) {
				return true
			}
		}
	}
	return false
}

// findFlattened notes the settings in which boards differ now but would not afterwards.
func (p *Plan) findFlattened(wanted Wanted) {
	family := p.job.Conn.Family
	for _, s := range family.Settings {
		// What the boards hold now, by what they would get.
		before := map[protocol.Raw]concerns{}
		for _, t := range p.boards {
			value, has := t.Values[s.Key]
			if !has {
				continue
			}
			after := overlay(t.Values, wanted[t.ID])[s.Key]
			held := before[after]
			held.add(t.ID, Concern{detail: s.Format(value)})
			before[after] = held
		}
		for _, after := range slices.Sorted(maps.Keys(before)) {
			held := before[after]
			if len(held) == 1 {
				continue
			}
			c := Concern{Kind: Flattened, Key: s.Key, Value: after, topic: aboutFlattening}
			c.detail = strings.Join(held.lines(family, ByKey), "; ")
			for _, group := range held {
				c.IDs = append(c.IDs, group.IDs...)
			}
			slices.Sort(c.IDs)
			p.concerns = append(p.concerns, c)
		}
	}
}

// contradictions lists the rules that after breaks: those that involve one of
// the changed values, and those that were broken anyway.
func contradictions(family *protocol.Family, after, changed protocol.Values) (caused, standing concerns) {
	for _, rule := range family.Rules {
		if rule.Holds(after) {
			continue
		}
		c := Concern{
			Kind: Contradiction, Key: rule.Low, Value: after[rule.Low],
			topic: aboutRule, other: after[rule.High], rule: rule,
		}
		_, lowChanged := changed[rule.Low]
		_, highChanged := changed[rule.High]
		if lowChanged || highChanged {
			caused = append(caused, c)
		} else {
			standing = append(standing, c)
		}
	}
	return caused, standing
}

// wrongCellCount warns of a number of cells that the board is not known to have.
func wrongCellCount(board Board, s protocol.Setting, value protocol.Raw, reading protocol.Reading) concerns {
	live := slices.DeleteFunc(slices.Clone(reading.Cells), func(mv protocol.Millivolts) bool { return mv == 0 })
	found := protocol.Raw(cmp.Or(board.Identity.Cells, len(live)))
	if s.Guards != protocol.GuardsCellCount || value == found {
		return nil
	}
	c := Concern{Key: s.Key, Value: value, topic: aboutCellCount, other: found}
	// Unless it counts them itself, a board shows no more cells than it is set to.
	if board.Identity.Cells == 0 && value > found && found == board.Values[s.Key] {
		c.topic = aboutUnseenCells
	}
	return concerns{c}
}

// loosened warns of a cell's trip level that moves far outwards, as a typo or another chemistry's file would move it.
func loosened(s protocol.Setting, held, value protocol.Raw) concerns {
	const farMillivolts = 250
	rise := s.Scale.Milli(value) - s.Scale.Milli(held)
	if s.Guards == protocol.GuardsCellHigh && rise > farMillivolts ||
		s.Guards == protocol.GuardsCellLow && -rise > farMillivolts {
		return concerns{{Key: s.Key, Value: value, topic: aboutLoosening, other: held}}
	}
	return nil
}

// wouldTrip says how a legal value would trip at the present reading, if it would.
func wouldTrip(family *protocol.Family, s protocol.Setting, value protocol.Raw, reading protocol.Reading) concerns {
	upper := s.Guards == protocol.GuardsCellHigh || s.Guards == protocol.GuardsVoltageHigh ||
		s.Guards == protocol.GuardsCellHot
	threshold := s.Scale.Milli(value)
	for _, m := range guarded(family, s.Guards, upper, reading) {
		if upper && m.milli > threshold || !upper && m.milli < threshold {
			return concerns{{Key: s.Key, Value: value, topic: aboutTrip, detail: m.text}}
		}
	}
	return nil
}

type measurement struct {
	milli int64
	text  string
}

// guarded lists what a guard watches in a reading.
func guarded(family *protocol.Family, guard protocol.Guard, upper bool, reading protocol.Reading) []measurement {
	role := protocol.RoleCellTemperature
	switch guard {
	case protocol.GuardsCellHigh, protocol.GuardsCellLow:
		worst, highest, ok := reading.Extremes()
		if !ok {
			return nil
		}
		if upper {
			worst = highest
		}
		mv := reading.Cells[worst]
		return []measurement{{int64(mv), fmt.Sprintf("cell %d reads %s", worst+1, mv)}}
	case protocol.GuardsVoltageHigh, protocol.GuardsVoltageLow:
		role = protocol.RoleVoltage
	case protocol.GuardsCellHot, protocol.GuardsCellCold:
	default:
		return nil
	}
	var all []measurement
	for _, v := range family.Values {
		if raw, ok := reading.Values[v.Key]; ok && v.Role == role {
			all = append(all, measurement{v.Scale.Milli(raw), v.Label + " reads " + v.Scale.Format(raw)})
		}
	}
	return all
}
