// Package filekind tells a settings file from a recording, for a file that comes with no command.
package filekind

import (
	"fmt"
	"io"
	"os"
	"packwright/app/textfile"
	"packwright/internal/app/userpath"
	"path/filepath"
	"strings"
)

// Kind is what a file should be opened as.
type Kind int

// The kinds.
const (
	Settings Kind = iota + 1
	Recording
)

// Of goes by the extension, so that a damaged file gets its loader's own message, or else by how the file starts.
func Of(path string) (Kind, error) {
	if _, err := userpath.ToOpen(path); err != nil {
		return 0, err
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json", ".jsonc":
		return Settings, nil
	case ".csv", ".tsv":
		return Recording, nil
	}
	start, err := readStart(path)
	switch {
	case err != nil:
		return 0, fmt.Errorf("cannot read %s: %w", path, textfile.Cause(err))
	case strings.Contains(start, "{") && strings.Contains(start, `"family"`):
		return Settings, nil
	case strings.Contains(start, "time") && strings.Contains(start, "dropped_readings"):
		return Recording, nil
	default:
		return 0, fmt.Errorf("%s is neither a settings file (.json) nor a recording (.csv)", path)
	}
}

func readStart(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // it was only read
	start, err := io.ReadAll(io.LimitReader(textfile.NewReader(file), 8<<10))
	return string(start), err
}
