// Package inspect says what is wrong with a pack, and where. [Gather] watches
// the boards and sends only read requests; [Judge] applies the rules.
package inspect

import (
	"packwright/protocol"
	"slices"
)

// Judge applies every rule. It depends on nothing but its arguments.
func Judge(evidence Evidence, limits Limits) Result {
	j := &judge{Evidence: evidence, limits: limits, findings: []Finding{}}
	for _, b := range evidence.Boards {
		if b.Readings > 0 {
			j.read = append(j.read, b)
		}
	}
	j.presence()
	for _, b := range j.read {
		// Wiring goes first: later rules leave out the cells that it explains.
		j.openWires(b)
		j.deadChannels(b)
		j.outliers(b)
		j.jumps(b)
		j.cellLimits(b)
		j.voltageSum(b)
		j.protections(b)
		j.doubts(b)
		j.thresholds(b)
		j.conflicts(b)
	}
	for _, group := range j.groups() {
		j.spread(group)
		j.sensors(group)
	}
	j.oddCellCounts()
	j.oddVersions()
	j.oddSettings()
	j.sync()
	j.links()
	j.skipped()
	return Result{Limits: limits}.With(j.findings...)
}

type judge struct {
	Evidence
	limits Limits
	// read holds the boards that gave a reading.
	read     []Board
	findings []Finding
}

// groups gives the boards whose cells and sensors can be compared: a stack as
// one, and otherwise each battery by itself.
func (j *judge) groups() [][]Board {
	if j.Family.Series && len(j.read) > 0 {
		return [][]Board{j.read}
	}
	return slices.Collect(slices.Chunk(j.read, 1))
}

// place is where a finding is.
type place struct {
	id    *protocol.ID
	cells []int
}

func wholePack() place { return place{} }

func at(id protocol.ID, cells ...int) place { return place{&id, cells} }

func (j *judge) add(check Check, severity Severity, where place, evidence, advice string) {
	f := Finding{Check: check, Severity: severity, ID: where.id, Cells: where.cells, Evidence: evidence, Advice: advice}
	j.findings = append(j.findings, f.Worded(j.Family))
}

// found reports whether one of the checks has named a cell, or with cell 0 the board.
func (j *judge) found(id protocol.ID, cell int, checks ...Check) bool {
	return Result{Findings: j.findings}.Names(id, cell, checks...)
}

func abs[T ~int32 | ~int64](n T) T { return max(n, -n) }

func side[T ~int32 | ~int64](difference T) string {
	if difference < 0 {
		return "below"
	}
	return "above"
}
