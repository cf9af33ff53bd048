// Package inspect says what is wrong with a pack, and where. [Gather] watches
// the boards and sends only read requests; [Judge] applies the rules.
package inspect

import (
	"packwright/protocol"
	"slices"
)

// Judge applies every rule. It depends on nothing but its arguments.
func Judge(evidence Evidence, limits Limits) Result {
	j := &judge{Evidence: evidence, limits: limits}
	for _, b := range evidence.Boards {
		if b.Readings > 0 {
			j.read = append(j.read, newSubject(b))
		}
	}
	j.presence()
	// Wiring goes first: later rules leave out the cells that it explains.
	j.wiring()
	for _, group := range j.groups() {
		j.balance(j.unloaded(group))
		j.sensors(group)
	}
	for _, b := range j.read {
		j.board(b)
	}
	j.pack()
	j.coverage()
	return Result{Limits: limits, Scope: j.scope()}.With(j.findings...)
}

// balance compares the cells of a group with each other.
func (j *judge) balance(group []subject) {
	for _, b := range group {
		j.outliers(b)
	}
	j.boardOutliers(group)
	j.spread(group)
}

// board applies the rules that look at one board.
func (j *judge) board(b subject) {
	j.resistances(b)
	j.cellJumps(b)
	j.cellLimits(b)
	j.voltageSum(b)
	j.probes(b)
	j.protections(b)
	j.unwatched(b)
	j.trips(b)
	j.voltageLimits(b)
	j.flat(b)
	j.switches(b)
	j.health(b)
	j.doubts(b)
	j.thresholds(b)
	j.conflicts(b)
}

// pack applies the rules that look at all boards together.
func (j *judge) pack() {
	j.loadCoverage()
	j.missingProbes()
	j.stackVoltage()
	j.currentShares()
	j.oddCellCounts()
	j.oddVersions()
	j.oddSettings()
	j.sync()
	j.links()
}

type judge struct {
	Evidence
	limits Limits
	// read holds the boards that gave a reading.
	read     []subject
	findings []Finding
}

// subject is a board that gave a reading, with the cell voltages to compare.
type subject struct {
	Board
	// cells are the last reading's, unless a change of load would mislead.
	cells []protocol.Millivolts
}

func newSubject(b Board) subject {
	if settled := b.steps.interrupted(); settled != nil {
		return subject{b, settled.Cells}
	}
	return subject{b, b.Last.Cells}
}

// groups gives the boards whose cells and sensors can be compared: a stack as
// one, and otherwise each battery by itself.
func (j *judge) groups() [][]subject {
	if j.Family.Series && len(j.read) > 0 {
		return [][]subject{j.read}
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
