package settings

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"packwright/app/home"
	"packwright/protocol"
	"path/filepath"
	"slices"
	"strings"
)

// Backup is a settings file in the backups folder.
type Backup struct {
	Path string
	File
}

// IDs lists the boards that were backed up.
func (b Backup) IDs() []protocol.ID { return slices.Sorted(maps.Keys(b.Serials)) }

// SaveBackup writes a new backup and returns its name. reason ends the words "Before …".
func SaveBackup(dir home.Dir, family *protocol.Family, boards []Board, reason string) (string, error) {
	if err := dir.Create(); err != nil {
		return "", fmt.Errorf("no backup could be made: %w", err)
	}
	file := FileOf(family, boards, "Backup before "+reason)
	for n := 1; ; n++ {
		// The number keeps the backups of one second apart and in order.
		name := fmt.Sprintf("%s-%02d-%s.json", file.SavedAt.UTC().Format("2006-01-02T150405Z"), n, family.Name)
		path := filepath.Join(dir.Backups(), name)
		if _, err := os.Lstat(path); err == nil {
			continue
		}
		if err := file.Save(path); err != nil {
			return "", fmt.Errorf("no backup could be made: %w", err)
		}
		return name, nil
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

// PrepareFile is [Prepare] for a file's values. It warns of overrides that go
// unused, and of boards that are not the ones that the file was saved from.
func PrepareFile(ctx context.Context, job Job, file File, ids []protocol.ID) (*Plan, error) {
	family := job.Conn.Family
	if err := file.Fits(family); err != nil {
		return nil, err
	}
	p, err := Prepare(ctx, job, file.Wanted(ids))
	if err != nil {
		return nil, err
	}
	var doubts remarks
	for _, id := range file.Unused(ids) {
		if job.Network {
			doubts.add(id, "the file has overrides for it, but it does not answer")
		}
	}
	for _, t := range p.boards {
		if serial, named := file.Serials[t.ID]; len(file.Serials) > 0 && len(t.changes) > 0 && (!named || serial != t.Identity.Serial) {
			doubts.add(t.ID, "the file was saved from a different board")
		}
	}
	p.Warnings = append(p.Warnings, doubts.lines(family)...)
	return p, nil
}
