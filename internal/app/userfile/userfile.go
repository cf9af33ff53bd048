// Package userfile saves files under names that the user chose. What such a
// file replaces is first copied into Packwright's folder.
package userfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"packwright/app/home"
	"packwright/app/textfile"
	"packwright/internal/app/filelock"
	"path/filepath"
	"time"
)

// longestName leaves room for the time in front of a kept file's name.
const longestName = 100

// Saved says where a file went.
type Saved struct {
	Path string
	// Kept is the copy of the file that was at Path, or "" if there was none.
	Kept string
}

// Note is a sentence to put after "Saved …", with its leading space. It is "" if nothing was replaced.
func (s Saved) Note() string {
	if s.Kept == "" {
		return ""
	}
	return " The file that was there is kept as " + s.Kept
}

// Save writes data to path. It leaves alone a file that it cannot keep a copy of.
func Save(dir home.Dir, path string, data []byte) (Saved, error) {
	return Replace(dir, path, func() error { return textfile.Save(path, data) })
}

// Replace is [Save] for a file that write makes, such as a recording.
func Replace(dir home.Dir, path string, write func() error) (Saved, error) {
	if err := Check(dir, path); err != nil {
		return Saved{}, err
	}
	saved := Saved{Path: path}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return saved, write() // it says what is wrong with the path
	}
	if dir == "" {
		return Saved{}, notKept(path, errors.New("there is no folder for it; set "+home.Variable))
	}
	if err := os.MkdirAll(dir.Replaced(), 0o755); err != nil {
		return Saved{}, notKept(path, err)
	}
	err := filelock.With(dir.Replaced(), func() (err error) {
		saved.Kept, err = keep(dir, path)
		if err != nil {
			return notKept(path, err)
		}
		return write()
	})
	return saved, err
}

func notKept(path string, err error) error {
	return fmt.Errorf("%s was left as it is, since no copy of it could be kept: %w; save under another name", path, err)
}

func keep(dir home.Dir, path string) (string, error) {
	old, err := os.Open(path)
	if err != nil {
		return "", textfile.Cause(err)
	}
	defer func() { _ = old.Close() }()
	kept, err := create(dir.Replaced(), filepath.Base(path))
	if err != nil {
		return "", err
	}
	_, err = io.Copy(kept, old)
	if err := errors.Join(err, kept.Sync(), kept.Close()); err != nil {
		_ = os.Remove(kept.Name()) // half a copy would pass for a whole one
		return "", err
	}
	return kept.Name(), nil
}

// create makes a new file whose name starts with the time and ends as name does.
func create(folder, name string) (*os.File, error) {
	for len(name) > longestName {
		name = string([]rune(name)[1:])
	}
	stamp := time.Now().UTC().Format("2006-01-02T150405Z")
	for n := 1; ; n++ {
		path := filepath.Join(folder, fmt.Sprintf("%s-%02d-%s", stamp, n, name))
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
	}
}
