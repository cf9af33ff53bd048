package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"packwright/app/home"
	"packwright/internal/app/filelock"
	"packwright/protocol"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Backup is a settings file in the backups folder.
type Backup struct {
	Path string
	File
}

// backupNote starts the note of every backup.
const backupNote = "Backup before "

// IsBackup reports whether Packwright saved the file by itself, before a change.
func (f File) IsBackup() bool { return len(f.Serials) > 0 && strings.HasPrefix(f.Note, backupNote) }

// IDs lists the boards that were backed up.
func (b Backup) IDs() []protocol.ID { return b.savedIDs() }

// When gives the backup's time on the local clock.
func (b Backup) When() string { return b.SavedAt.Local().Format(time.DateTime) }

// SaveBackup writes a new backup and returns its name. reason ends the words "Before …".
func SaveBackup(dir home.Dir, family *protocol.Family, boards []Board, reason string) (string, error) {
	if err := dir.Create(); err != nil {
		return "", fmt.Errorf("no backup could be made: %w", err)
	}
	file := FileOf(family, boards, backupNote+reason)
	var name string
	err := filelock.With(dir.Backups(), func() error {
		name = freeBackupName(dir, file)
		return file.Save(filepath.Join(dir.Backups(), name))
	})
	if err != nil {
		return "", fmt.Errorf("no backup could be made: %w", err)
	}
	return name, nil
}

// stamp starts the name of a backup. Stamps sort by time.
func (f File) stamp() string { return f.SavedAt.UTC().Format("2006-01-02T150405Z") }

// freeBackupName numbers the backups of one second, which keeps them apart and in order.
func freeBackupName(dir home.Dir, file File) string {
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s-%02d-%s.json", file.stamp(), n, file.Family.Name)
		if _, err := os.Lstat(filepath.Join(dir.Backups(), name)); err != nil {
			return name
		}
	}
}

// Backups lists the newest backups of a family, newest first. It passes over files that are no backups.
func Backups(dir home.Dir, family *protocol.Family, most int) ([]Backup, error) {
	entries, err := os.ReadDir(dir.Backups())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("list the backups: %w", err)
	}
	var backups []Backup
	for _, entry := range slices.Backward(entries) {
		if len(backups) == most || !strings.HasSuffix(entry.Name(), ".json") {
			continue
		}
		path := filepath.Join(dir.Backups(), entry.Name())
		if file, err := Load(path); err == nil && file.Fits(family) == nil && len(file.Serials) > 0 {
			backups = append(backups, Backup{path, file})
		}
	}
	return backups, nil
}
