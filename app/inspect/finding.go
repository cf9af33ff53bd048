package inspect

import (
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
	CellResistance   Check = "cell_resistance"
	LoadStep         Check = "load_step"
	NoLoadStep       Check = "no_load_step"
	BoardOutlier     Check = "board_outlier"
	Spread           Check = "spread"
	SensorStuck      Check = "sensor_stuck"
	SensorOutlier    Check = "sensor_outlier"
	SensorJump       Check = "sensor_jump"
	SensorMissing    Check = "sensor_missing"
	TemperatureLimit Check = "temperature_limit"
	VoltageSum       Check = "voltage_sum"
	StackVoltage     Check = "stack_voltage"
	CurrentShare     Check = "current_share"
	Protection       Check = "protection"
	NotProtecting    Check = "not_protecting"
	BeyondTrip       Check = "beyond_trip"
	BeyondLimit      Check = "beyond_limit"
	Flat             Check = "flat"
	NotParallel      Check = "not_parallel"
	SwitchOpen       Check = "switch_open"
	Worn             Check = "worn"
	Doubt            Check = "doubt"
	Unreadable       Check = "unreadable"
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
	FailedWrite      Check = "failed_write"
	CellLimit        Check = "cell_limit"
	ThresholdLimit   Check = "threshold_limit"
	Partial          Check = "partial"
	CutShort         Check = "cut_short"
	Skipped          Check = "skipped"
)

// The checks against a pack's last visit.
const (
	BoardReplaced   Check = "board_replaced"
	SettingsChanged Check = "settings_changed"
	CellDrift       Check = "cell_drift"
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

// Worded returns the finding with Place and Message made from its other fields.
func (f Finding) Worded(family *protocol.Family) Finding {
	f.Place = "Whole pack"
	if f.ID != nil {
		f.Place = phrase.Capital(family.Board(*f.ID))
	}
	if len(f.Cells) > 0 {
		f.Place += ", " + nameCells(f.Cells)
	}
	f.Cells = append([]int{}, f.Cells...) // never null in JSON
	f.Message = strings.TrimSpace(f.Place + ": " + f.Evidence + " " + f.Advice)
	return f
}

func nameCells(cells []int) string {
	if len(cells) == 1 {
		return fmt.Sprint("cell ", cells[0])
	}
	if first, last := cells[0], cells[len(cells)-1]; len(cells) > 3 && last-first == len(cells)-1 {
		return fmt.Sprintf("cells %d to %d", first, last)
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
