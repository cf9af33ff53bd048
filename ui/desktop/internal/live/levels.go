package live

import (
	"packwright/app/history"
	"packwright/app/monitor"
	"packwright/internal/app/alarm"
	"packwright/internal/app/levels"
	"packwright/protocol"
	"packwright/ui/desktop/internal/shell"
	"packwright/ui/desktop/widgets"
	"slices"
	"strings"
)

// cellMarks marks a board's cells by its latest reading.
func cellMarks(v shell.View, board monitor.Board) widgets.Marks {
	var marks widgets.Marks
	if !board.Stale {
		tripping := alarm.Cells(v.Family, board.Reading, v.Levels(board.ID))
		marks.Over, marks.Under = tripping.Over, tripping.Under
	}
	for i := range board.Reading.Cells {
		if v.Marked(board.ID, i+1) {
			marks.Marked |= 1 << i
		}
	}
	return marks
}

// chartMarks is for the active board's bars.
func chartMarks(v shell.View) widgets.Marks {
	marks := cellMarks(v, v.Current)
	for _, level := range v.Levels(v.Current.ID) {
		if level.Cells {
			marks.Guides = append(marks.Guides, guidesOf(level, "Trip")...)
		}
	}
	return marks
}

// guidesOf gives a level's trip line under a name, and its release line if it has one.
func guidesOf(level levels.Level, name string) []widgets.Guide {
	scale := level.Setting.Scale
	trip := widgets.Guide{Milli: level.Trips, Label: name + " " + scale.Format(level.Raw), Trip: true}
	if level.Role == protocol.RoleCurrent && level.While == protocol.StateDischarging {
		trip.Milli = -trip.Milli
	}
	if !level.HasRelease {
		return []widgets.Guide{trip}
	}
	release := scale.Format(protocol.Raw(level.Releases / max(scale.Milli(1), 1)))
	return []widgets.Guide{trip, {Milli: level.Releases, Label: "Release " + release}}
}

// trendGuides gives the levels that some boards hold for a quantity, each once.
func trendGuides(v shell.View, ids []protocol.ID, quantity history.Quantity) []widgets.Guide {
	var guides []widgets.Guide
	for _, id := range ids {
		for _, level := range v.Levels(id) {
			if !plots(quantity, level) {
				continue
			}
			for _, guide := range guidesOf(level, level.Setting.Label) {
				if !slices.Contains(guides, guide) {
					guides = append(guides, guide)
				}
			}
		}
	}
	return guides
}

func plots(quantity history.Quantity, level levels.Level) bool {
	switch quantity {
	case history.Cells:
		return level.Cells
	case history.Temperatures:
		return level.Role.IsTemperature()
	case history.Current:
		return level.Role == protocol.RoleCurrent
	default:
		return false
	}
}

// tripsAt says where the cells trip, also when those levels are off the chart.
func tripsAt(board []levels.Level) string {
	var parts []string
	for _, level := range board {
		switch {
		case level.Cells && level.Upper:
			parts = append(parts, "above "+level.Setting.Format(level.Raw))
		case level.Cells:
			parts = slices.Insert(parts, 0, "below "+level.Setting.Format(level.Raw))
		}
	}
	if parts == nil {
		return ""
	}
	return "Trips " + strings.Join(parts, " and ")
}
