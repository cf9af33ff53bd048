package alarm

import (
	"packwright/internal/app/levels"
	"packwright/protocol"
)

// Tripping holds the cells that are past a trip level.
type Tripping struct{ Over, Under protocol.CellSet }

// Has reports whether the cell at a zero-based index is past either level.
func (t Tripping) Has(index int) bool { return (t.Over | t.Under).Has(index) }

// Cells finds the cells that are beyond the board's trip levels, which may be
// unknown. It adds the cell that a tripped protection is put down to, since that
// may have fallen back between the trip and the release level.
func Cells(family *protocol.Family, r protocol.Reading, board []levels.Level) Tripping {
	return trippingCells(Active(family, r), r, board)
}

func trippingCells(alarms []Alarm, r protocol.Reading, board []levels.Level) Tripping {
	var t Tripping
	for _, level := range board {
		for i, mv := range r.Cells {
			if level.Cells && level.Beyond(int64(mv)) {
				t.add(i, level.Upper)
			}
		}
	}
	for _, a := range alarms {
		if a.Kind != protocol.FlagFault {
			continue
		}
		for _, cell := range a.Cells {
			t.add(cell-1, a.High)
		}
	}
	return t
}

func (t *Tripping) add(index int, over bool) {
	if over {
		t.Over |= 1 << index
	} else {
		t.Under |= 1 << index
	}
}
