// Package home knows where Packwright keeps its own files.
package home

import (
	"fmt"
	"os"
	"path/filepath"
)

// Variable names the environment variable that moves the folder.
const Variable = "PACKWRIGHT_HOME"

// Dir is the folder that holds backups, the journal, preferences and logs.
type Dir string

// Find returns the user's folder. It is created when first written to.
func Find() (Dir, error) {
	if dir := os.Getenv(Variable); dir != "" {
		return Dir(dir), nil
	}
	config, err := os.UserConfigDir()
	if err != nil {
		return "", fmt.Errorf("no folder for backups: %w; set %s to one", err, Variable)
	}
	return Dir(filepath.Join(config, "packwright")), nil
}

// Demo is a folder apart, so that playing with the demo never hides a real write from undo.
func (d Dir) Demo() Dir { return Dir(d.path("demo")) }

// Backups is the folder of backups.
func (d Dir) Backups() string { return d.path("backups") }

// Replaced is the folder of the user's files that were saved over.
func (d Dir) Replaced() string { return d.path("replaced") }

// Logbook is the folder of the packs' visits.
func (d Dir) Logbook() string { return d.path("logbook") }

// Journal is the record of every change.
func (d Dir) Journal() string { return d.path("journal.jsonl") }

// FirmwareUpdate is the state of an unfinished firmware update.
func (d Dir) FirmwareUpdate() string { return d.path("firmware-update.json") }

// Preferences is what is remembered between runs.
func (d Dir) Preferences() string { return d.path("preferences.json") }

// Log is the window's log.
func (d Dir) Log() string { return d.path("packwright.log") }

// Crash is where the program's last words go.
func (d Dir) Crash() string { return d.path("crash.log") }

// Create makes the folder if it is missing.
func (d Dir) Create() error {
	if err := os.MkdirAll(d.Backups(), 0o755); err != nil {
		return fmt.Errorf("cannot use Packwright's folder: %w; mend that, or set %s to another", err, Variable)
	}
	return nil
}

func (d Dir) path(name string) string { return filepath.Join(string(d), name) }
