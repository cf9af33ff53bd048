package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"packwright/internal/app/held"
	"packwright/internal/app/userpath"
	"path/filepath"

	"github.com/natefinch/atomic"
)

// Save replaces the file at path, or leaves it as it was. It waits a few seconds
// for a file that another program holds.
func Save(path string, data []byte) error {
	if err := userpath.CheckName(path); err != nil {
		return fmt.Errorf("cannot save %s: %w", path, err)
	}
	switch err := replace(path, data); {
	case err == nil:
		return nil
	case errors.Is(err, held.Err):
		return fmt.Errorf("cannot save %s: %w", path, err)
	default:
		const advice = "check that the folder exists, can be written to and has room"
		return fmt.Errorf("cannot save %s: %w; %s", path, Cause(err), advice)
	}
}

// Cause strips the operation and path from a file error, for a message that names its own.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func replace(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target // the link stays a link
	}
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		return errors.New("it is a folder or a device, not a file")
	}
	if statErr == nil && old.Mode().Perm()&0o222 == 0 { // a rename would pass over that
		return errors.New("it is marked read-only")
	}
	draft := fmt.Sprintf("%s.%08x.tmp", path, rand.Uint32())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft) }() // after the rename there is none
	if statErr == nil {
		_ = file.Chmod(old.Mode()) // a memory stick has no modes
	}
	if err := WriteAndClose(file, data); err != nil {
		return err
	}
	if err := held.Replace(path, func() error { return atomic.ReplaceFile(draft, path) }); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync() // makes the rename survive a power cut, where the system can
		_ = folder.Close()
	}
	return nil
}

// WriteAndClose returns once data is on the disk.
func WriteAndClose(file *os.File, data []byte) error {
	_, err := file.Write(data)
	if err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}
