package inspection

import (
	"cmp"
	"packwright/app/heatmap"
	"packwright/app/inspect"
	"packwright/protocol"
	"slices"
)

// LoadResult is the part of an inspection that a load test is about.
type LoadResult struct {
	// Result holds the cells with a high resistance, and whatever kept a board or a cell from being tested.
	Result inspect.Result
	// Rest holds the inspection's other findings.
	Rest inspect.Result
	// Boards has an entry for each board of the pack.
	Boards []BoardSag
	// Scale colours [CellSag.Excess].
	Scale heatmap.Scale
	// Rose is set when the cells rose, as when a charger starts or a load stops.
	Rose bool
}

// BoardSag is how one board's cells moved. It has no Cells if the board showed no step.
type BoardSag struct {
	ID    protocol.ID
	Cells []CellSag
}

// CellSag is how far a cell moved with the load, and by how much that exceeds its board's median.
type CellSag struct {
	Sag, Excess protocol.Millivolts
	// High is set if the cell's resistance is a finding.
	High bool
}

// Stepped reports whether any board showed a change of load.
func (r LoadResult) Stepped() bool {
	return slices.ContainsFunc(r.Boards, func(b BoardSag) bool { return b.Cells != nil })
}

// LoadResult picks out what the inspection saw of a change of load.
func (i *Inspection) LoadResult() LoadResult {
	checks := []inspect.Check{
		inspect.CellResistance, inspect.LoadStep, inspect.NoLoadStep, inspect.CutShort, inspect.OpenWire,
		inspect.DeadChannel, inspect.Unreadable, inspect.NoReading, inspect.MissingID, inspect.DuplicateID,
	}
	var own, rest []inspect.Finding
	for _, finding := range i.Result.Findings {
		if slices.Contains(checks, finding.Check) {
			own = append(own, finding)
		} else {
			rest = append(rest, finding)
		}
	}
	r := LoadResult{Result: inspect.Result{Scope: i.Result.Scope}.With(own...), Rest: inspect.Result{}.With(rest...)}
	var excesses []protocol.Millivolts
	for _, b := range i.Evidence.Boards {
		board := BoardSag{ID: b.ID}
		if step := b.Step(); step != nil {
			board.Cells, r.Rose = i.sags(b.ID, step), step.Typical > 0
		}
		for _, cell := range board.Cells {
			excesses = append(excesses, cell.Excess)
		}
		r.Boards = append(r.Boards, board)
	}
	for _, finding := range own {
		listed := func(b BoardSag) bool { return b.ID == *finding.ID }
		if finding.ID != nil && !slices.ContainsFunc(r.Boards, listed) { // it is missing, or garbled
			r.Boards = append(r.Boards, BoardSag{ID: *finding.ID})
		}
	}
	slices.SortFunc(r.Boards, func(a, b BoardSag) int { return cmp.Compare(a.ID, b.ID) })
	r.Scale = heatmap.New(excesses)
	return r
}

func (i *Inspection) sags(id protocol.ID, step *inspect.Step) []CellSag {
	direction := protocol.Millivolts(1)
	if step.Typical < 0 {
		direction = -1
	}
	cells := make([]CellSag, len(step.Moves))
	for index, move := range step.Moves {
		cells[index] = CellSag{
			Sag: direction * move, Excess: direction * (move - step.Typical),
			High: i.Result.Names(id, index+1, inspect.CellResistance),
		}
	}
	return cells
}
