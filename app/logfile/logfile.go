// Package logfile keeps the log and the crash file, both bounded in size.
package logfile

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"sync"
)

// limit is the size at which a file is set aside, in place of the one set aside before.
const limit = 512 << 10

// Writer adds to the file at Path. It holds no file open, so a user can copy or delete it at any time.
type Writer struct {
	Path string
	mu   sync.Mutex
}

func (w *Writer) Write(data []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	file, err := open(w.Path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	return file.Write(data)
}

func open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > limit {
		if err := os.Rename(path, path+".old"); err != nil {
			return nil, fmt.Errorf("set the log aside: %w", err)
		}
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}

// CatchCrashes sends the report of any crash to the file at path too.
func CatchCrashes(path string) error {
	file, err := open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // the runtime keeps a copy
	return debug.SetCrashOutput(file, debug.CrashOptions{})
}

// Tail returns the last few kilobytes of a file, or "" if there is none.
func Tail(path string) string {
	const size = 16 << 10
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	_, _ = file.Seek(-size, io.SeekEnd) // a shorter file is read whole
	data, _ := io.ReadAll(file)
	return string(data)
}
