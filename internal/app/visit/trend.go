package visit

import (
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
	"time"
)

// Trend is one place's cells against their median, at each visit that read them.
type Trend struct {
	ID     protocol.ID
	Points []Point
	// Cells is the most that any point has.
	Cells int
	// Sunk is the cell that has sunk furthest on the present board, and By how far.
	// Sunk is 0 unless that is [DriftWarn] or more.
	Sunk int
	By   protocol.Millivolts
}

// Point is a board at one visit.
type Point struct {
	Offsets
	Time time.Time
	File string
	// Replaced is set if it is another board than at the point before.
	Replaced bool
	Loaded   bool
}

// Trends gives a trend for every ID at which cells were ever read.
func Trends(family *protocol.Family, visits []logbook.Visit) []Trend {
	byID := map[protocol.ID]*Trend{}
	serials := map[protocol.ID]string{}
	for _, v := range visits {
		result := Result(family, v)
		for _, b := range v.Devices {
			if len(b.Cells) == 0 {
				continue
			}
			if byID[b.ID] == nil {
				byID[b.ID] = &Trend{ID: b.ID}
			}
			t := byID[b.ID]
			t.Cells = max(t.Cells, len(b.Cells))
			t.Points = append(t.Points, Point{
				Offsets: offsets(b.ID, b.Cells, result), Time: v.Time, File: v.File, Loaded: b.Loaded,
				Replaced: isAnother(logbook.Member{Serial: b.Serial}, serials[b.ID]),
			})
			if b.Serial != "" {
				serials[b.ID] = b.Serial
			}
		}
	}
	var trends []Trend
	for _, t := range byID {
		t.findSunk()
		trends = append(trends, *t)
	}
	slices.SortFunc(trends, func(a, b Trend) int { return int(a.ID) - int(b.ID) })
	return trends
}

// findSunk compares the present board's first and last visits at rest.
func (t *Trend) findSunk() {
	var resting []Point
	for _, p := range t.Points {
		if p.Replaced {
			resting = nil
		}
		if !p.Loaded {
			resting = append(resting, p)
		}
	}
	if len(resting) == 0 {
		return
	}
	for number := 1; number <= t.Cells; number++ {
		first, had := resting[0].Cells[number]
		last, has := resting[len(resting)-1].Cells[number]
		if by := first - last; had && has && by >= DriftWarn && by > t.By {
			t.Sunk, t.By = number, by
		}
	}
}
