// Package inspect says what is wrong with a pack, and where. [Gather] watches
// the boards and sends only read requests; [Judge] applies the rules.
package inspect

import (
	"cmp"
	"fmt"
	"packwright/app/phrase"
	"packwright/protocol"
	"slices"
	"strings"
)

// Severity is how much a finding matters, and also a verdict.
type Severity string

// A finding is Info, Warn or Fail. A verdict is Pass, Warn or Fail.
const (
	Pass Severity = "pass"
	// Info states what was skipped or could not be judged. It leaves the verdict alone.
	Info Severity = "info"
	Warn Severity = "warn"
	Fail Severity = "fail"
)

func (s Severity) rank() int { return slices.Index([]Severity{Pass, Info, Warn, Fail}, s) }

// Check names a rule. Its values appear in JSON.
type Check string

// The checks. The manual gives each one's threshold.
const (
	OpenWire         Check = "open_wire"
	DeadChannel      Check = "dead_channel"
	CellOutlier      Check = "cell_outlier"
	CellJump         Check = "cell_jump"
	Spread           Check = "spread"
	SensorStuck      Check = "sensor_stuck"
	SensorOutlier    Check = "sensor_outlier"
	VoltageSum       Check = "voltage_sum"
	Protection       Check = "protection"
	Doubt            Check = "doubt"
	MissingID        Check = "missing_id"
	DuplicateID      Check = "duplicate_id"
	NoReading        Check = "no_reading"
	PoorLink         Check = "poor_link"
	OutOfSync        Check = "out_of_sync"
	OddCellCount     Check = "odd_cell_count"
	OddFirmware      Check = "odd_firmware"
	OddSetting       Check = "odd_setting"
	SettingsConflict Check = "settings_conflict"
	SettingsUnread   Check = "settings_unread"
	CellLimit        Check = "cell_limit"
	ThresholdLimit   Check = "threshold_limit"
	Skipped          Check = "skipped"
)

// Finding is one thing that the inspection has to say.
type Finding struct {
	Check    Check    `json:"check"`
	Severity Severity `json:"severity"`
	// ID is nil for the whole pack.
	ID *protocol.ID `json:"id"`
	// Cells count from 1.
	Cells []int `json:"cells"`
	// Message is Place, Evidence and Advice as one text.
	Message string `json:"message"`
	// Place is "Module 2, cells 4 and 5" or "Whole pack".
	Place    string `json:"place"`
	Evidence string `json:"evidence"`
	// Advice says what to check. It may be empty for Info.
	Advice string `json:"advice"`
}

// Result is an inspection's outcome, and marshals as the command line prints it.
type Result struct {
	Verdict Severity `json:"verdict"`
	// Findings has the gravest first, then goes by ID.
	Findings []Finding `json:"findings"`
	Limits   Limits    `json:"limits"`
}

// Count counts the findings of a severity.
func (r Result) Count(severity Severity) int {
	n := 0
	for _, f := range r.Findings {
		if f.Severity == severity {
			n++
		}
	}
	return n
}

// Summary gives the findings in a few words: "2 faults and 1 warning".
func (r Result) Summary() string {
	if r.Verdict == Pass {
		return "no faults and no warnings"
	}
	return phrase.Count(r.Count(Fail), "fault") + " and " + phrase.Count(r.Count(Warn), "warning")
}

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
	return j.result()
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
	name := "Whole pack"
	if where.id != nil {
		name = phrase.Capital(j.Family.Board(*where.id))
	}
	if len(where.cells) > 0 {
		name += ", " + nameCells(where.cells)
	}
	j.findings = append(j.findings, Finding{
		Check: check, Severity: severity, ID: where.id, Cells: append([]int{}, where.cells...),
		Message: strings.TrimSpace(name + ": " + evidence + " " + advice), Place: name, Evidence: evidence, Advice: advice,
	})
}

// found reports whether one of the checks has named a cell, or with cell 0 the board.
func (j *judge) found(id protocol.ID, cell int, checks ...Check) bool {
	return slices.ContainsFunc(j.findings, func(f Finding) bool {
		return f.ID != nil && *f.ID == id && slices.Contains(checks, f.Check) && (cell == 0 || slices.Contains(f.Cells, cell))
	})
}

func (j *judge) result() Result {
	order := func(f Finding) int {
		if f.ID == nil {
			return -1
		}
		return int(*f.ID)
	}
	slices.SortStableFunc(j.findings, func(a, b Finding) int {
		return cmp.Or(b.Severity.rank()-a.Severity.rank(), order(a)-order(b))
	})
	r := Result{Verdict: Pass, Findings: j.findings, Limits: j.limits}
	if len(r.Findings) > 0 && r.Findings[0].Severity != Info {
		r.Verdict = r.Findings[0].Severity
	}
	return r
}

func nameCells(cells []int) string {
	if len(cells) == 1 {
		return fmt.Sprint("cell ", cells[0])
	}
	numbers := make([]string, len(cells))
	for i, cell := range cells {
		numbers[i] = fmt.Sprint(cell)
	}
	return "cells " + listed(numbers)
}

func listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

func abs[T ~int32 | ~int64](n T) T { return max(n, -n) }

func side[T ~int32 | ~int64](difference T) string {
	if difference < 0 {
		return "below"
	}
	return "above"
}
