package userfile

import (
	"fmt"
	"os"
	"packwright/app/home"
	"packwright/internal/app/userpath"
	"path/filepath"
	"strings"
)

// Check refuses a path that is, or is among, Packwright's own records. dir may be "".
// Saving checks it too; a command calls it first so as to refuse before any work is done.
func Check(dir home.Dir, path string) error {
	if dir == "" || !isOwn(dir, path) {
		return nil
	}
	return fmt.Errorf("cannot save %s: Packwright keeps its own records there; give another name or folder", path)
}

// ToSave is [userpath.ToSave] and [Check].
func ToSave(dir home.Dir, path string) (string, error) {
	if err := Check(dir, userpath.Expand(path)); err != nil {
		return "", err
	}
	return userpath.ToSave(path)
}

func isOwn(dir home.Dir, path string) bool {
	if userpath.IsPipe(path) { // even looking at a Windows pipe uses it up
		return false
	}
	// The demo must spare the real records too.
	if parent := home.Dir(filepath.Dir(string(dir))); parent.Demo() == dir {
		dir = parent
	}
	path = resolve(path)
	for _, d := range []home.Dir{dir, dir.Demo()} {
		for _, own := range []string{
			d.Journal(), d.Preferences(), d.FirmwareUpdate(), d.Log(), d.Crash(),
			d.Backups(), d.Replaced(), d.Logbook(),
		} {
			if within(path, resolve(own)) || within(path, resolve(own+".lock")) {
				return true
			}
		}
	}
	return false
}

// resolve makes a path absolute, and follows its links as far as it exists.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, _ = filepath.Abs(path) // without a working folder, nothing relative can be saved either
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolve(parent), filepath.Base(path))
	}
	return path
}

// within reports whether path is own, or inside it. Many disks ignore the case of letters.
func within(path, own string) bool {
	ownInfo, ownErr := os.Stat(own)
	for {
		info, err := os.Stat(path)
		if strings.EqualFold(path, own) || err == nil && ownErr == nil && os.SameFile(info, ownInfo) {
			return true
		}
		parent := filepath.Dir(path)
		if parent == path {
			return false
		}
		path = parent
	}
}
