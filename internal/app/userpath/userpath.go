// Package userpath vets the paths that a user gives, before any work is done for them.
package userpath

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"packwright/internal/app/held"
	"path/filepath"
	"strings"
)

// Expand replaces a leading ~ with the user's home folder. A shell leaves that
// undone in --flag=~/file, and Windows's always does.
func Expand(path string) string {
	rest, ok := strings.CutPrefix(path, "~")
	if !ok || rest != "" && !os.IsPathSeparator(rest[0]) {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return path
	}
	return home + filepath.FromSlash(rest)
}

// Typed reads a path from a text field: pasted in quotes, or relative to folder, or with none to the home folder.
func Typed(text, folder string) string {
	path := Expand(strings.Trim(text, "\"' \t"))
	rooted := path != "" && os.IsPathSeparator(path[0])
	if rooted || filepath.VolumeName(path) != "" {
		return path
	}
	if folder == "" {
		folder = Expand("~")
	}
	return strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator) + path
}

// ToOpen expands the path of a file that is to be read, and checks that there is one.
func ToOpen(path string) (string, error) {
	path = Expand(path)
	if err := checkOpen(path); err != nil {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	return path, nil
}

func checkOpen(path string) error {
	if err := CheckName(path); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return fmt.Errorf("%w; check the name", cause(err))
	}
	if info.IsDir() {
		return errors.New("that is a folder; add the file's name")
	}
	return nil
}

// ToSave expands the path of a file that is to be saved, and checks that it
// could be. It changes no file, and may wait some seconds for one that is held.
func ToSave(path string) (string, error) {
	if path == "" {
		return "", errors.New("the file's name is empty; give one")
	}
	path = Expand(path)
	if err := checkSave(path); err != nil {
		return "", fmt.Errorf("cannot save %s: %w", path, err)
	}
	return path, nil
}

// ToSaveAs is [ToSave] for a name from a dialog, which gets its extension if it has none.
func ToSaveAs(path, extension string) (string, error) {
	info, err := os.Stat(path)
	isFolder := err == nil && info.IsDir() || strings.HasSuffix(filepath.ToSlash(path), "/")
	if isFolder {
		return ToSave(path) // which says so
	}
	return ToSave(WithExtension(path, extension))
}

// ToRecord is [ToSave] for a recording, which may also go to a pipe or a terminal.
func ToRecord(path string) (string, error) {
	path = Expand(path)
	if IsPipe(path) { // even looking at a Windows pipe uses it up
		return path, nil
	}
	if CheckName(path) == nil {
		if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
			return path, nil
		}
	}
	return ToSave(path)
}

func checkSave(path string) error {
	if err := CheckName(path); err != nil {
		return err
	}
	old, err := os.Stat(path)
	switch {
	case err == nil && old.IsDir() || os.IsPathSeparator(path[len(path)-1]):
		return errors.New("that is a folder; add a name for the file")
	case err == nil:
		return checkReplace(path, old)
	}
	if err := checkFolder(filepath.Dir(path)); err != nil {
		return err
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; give another name", cause(err))
	}
	return nil
}

func checkReplace(path string, old fs.FileInfo) error {
	if !old.Mode().IsRegular() {
		return errors.New("it is a device, not a file; give another name")
	}
	if old.Mode().Perm()&0o222 == 0 {
		return errors.New("it is marked read-only; give another name")
	}
	file, err := held.Open(path, os.O_WRONLY, 0)
	if errors.Is(err, held.Err) {
		return held.Err
	}
	if err == nil {
		_ = file.Close() // nothing was written
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return checkFolder(filepath.Dir(path))
}

// checkFolder tries it out, since permissions do not tell of a locked memory stick or a protected folder.
func checkFolder(folder string) error {
	if info, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return fmt.Errorf("there is no folder %s; create it, or pick another", folder)
	}
	trial, err := os.CreateTemp(folder, "packwright-*.tmp")
	if err != nil {
		return fmt.Errorf("its folder cannot be written to (%w); pick another", cause(err))
	}
	_ = trial.Close()           // nothing was written
	_ = os.Remove(trial.Name()) // an empty leftover is no reason to refuse
	return nil
}

func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
