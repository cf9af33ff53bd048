package inspect

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/phrase"
	"packwright/app/tally"
	"packwright/protocol"
	"slices"
)

// odd calls report for each board that differs from the most common value,
// with the boards that hold that one. A tie goes to the lowest ID, and a board
// with the zero value has no say.
func odd[T comparable](j *judge, of func(subject) T, report func(b subject, usual T, holders string)) {
	var none T
	var values []T
	holders := map[T][]protocol.ID{}
	for _, b := range j.read {
		if value := of(b); value != none {
			values, holders[value] = append(values, value), append(holders[value], b.ID)
		}
	}
	usual := tally.Commonest(values)
	for _, b := range j.read {
		if value := of(b); value != none && value != usual {
			report(b, usual, connection.NameBoards(j.Family, holders[usual]))
		}
	}
}

func (j *judge) oddCellCounts() {
	odd(j, func(b subject) int { return len(b.Last.Cells) }, func(b subject, usual int, holders string) {
		j.add(OddCellCount, Warn, at(b.ID),
			fmt.Sprintf("It has %s, against %d on %s.", phrase.Count(len(b.Last.Cells), "cell"), usual, holders),
			"Check that it is built that way. If not, correct its cell count and check its sense connector.")
	})
}

func (j *judge) oddVersions() {
	for _, field := range j.Family.Info {
		if !field.Version {
			continue
		}
		version := func(b subject) string { return b.Identity.Info[field.Key] }
		odd(j, version, func(b subject, usual, holders string) {
			j.add(OddFirmware, Warn, at(b.ID),
				fmt.Sprintf("%s is %s, against %s on %s.", field.Label, version(b), usual, holders),
				"Ask the maker whether these versions work together, and whether the firmware needs an update.")
		})
	}
}

func (j *judge) oddSettings() {
	usual := j.UsualSettings()
	for _, b := range j.read {
		if j.lacksSettings(b.Board) && !j.CutShort && j.Recording == "" {
			j.add(SettingsUnread, Warn, at(b.ID), "Its settings could not be read, so they were not checked.",
				"Check its link, and inspect again.")
		}
		var differences []string
		for _, s := range j.Family.Settings {
			raw, ok := b.Settings[s.Key]
			told := s.Guards == protocol.GuardsCellCount && j.found(b.ID, 0, OddCellCount)
			if ok && raw != usual[s.Key] && !told {
				differences = append(differences,
					fmt.Sprintf("%s is %s where the usual is %s", s.Label, s.Format(raw), s.Format(usual[s.Key])))
			}
		}
		if differences != nil {
			j.add(OddSetting, Warn, at(b.ID),
				"Its settings differ from the rest of the pack: "+listed(differences)+".",
				"Check that this is meant. If not, write the pack's settings to it.")
		}
	}
}

func (j *judge) conflicts(b subject) {
	for _, rule := range j.Family.Rules {
		if rule.Holds(b.Settings) {
			continue
		}
		low, _ := j.Family.Setting(rule.Low)
		high, _ := j.Family.Setting(rule.High)
		j.add(SettingsConflict, Warn, at(b.ID),
			fmt.Sprintf("%s (%s) %s %s (%s).", low.Label, low.Format(b.Settings[low.Key]),
				rule.Demand(rule.Low), high.Label, high.Format(b.Settings[high.Key])),
			"Correct one of them, or the protection may not trip or clear as meant.")
	}
}

// thresholds finds protections that would let a cell pass its limits. One on
// the total voltage matters only where none watches each cell.
func (j *judge) thresholds(b subject) {
	has := func(guard protocol.Guard) bool {
		return slices.ContainsFunc(j.Family.Settings, func(s protocol.Setting) bool { return s.Guards == guard })
	}
	for _, s := range j.Family.Settings {
		raw, ok := b.Settings[s.Key]
		if !ok || len(b.Last.Cells) == 0 {
			continue
		}
		mv, cells := protocol.Millivolts(s.Scale.Milli(raw)), protocol.Millivolts(len(b.Last.Cells))
		if s.Scale.Unit == protocol.Millivolt {
			mv /= 1000
		}
		var breach string
		switch {
		case s.Guards == protocol.GuardsCellHigh:
			breach = Limits{Max: j.limits.Max}.breach(mv, mv)
		case s.Guards == protocol.GuardsCellLow:
			breach = Limits{Min: j.limits.Min}.breach(mv, mv)
		case s.Guards == protocol.GuardsVoltageHigh && !has(protocol.GuardsCellHigh):
			breach = Limits{Max: j.limits.Max}.breach(mv/cells, mv/cells)
		case s.Guards == protocol.GuardsVoltageLow && !has(protocol.GuardsCellLow):
			breach = Limits{Min: j.limits.Min}.breach(mv/cells, mv/cells)
		}
		if breach != "" {
			j.add(ThresholdLimit, Warn, at(b.ID), fmt.Sprintf("%s lets a cell reach %s.", s.Label, breach),
				"Check the cell's datasheet, and set the threshold within its limits.")
		}
	}
}
