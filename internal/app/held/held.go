// Package held deals with files that another program has open. Windows refuses
// to replace or write those: for a moment under a virus scanner, and for as
// long as a spreadsheet shows one.
package held

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"
)

const (
	patience   = 3 * time.Second
	retryEvery = 50 * time.Millisecond
)

// Windows's error numbers.
const (
	accessDenied     = syscall.Errno(5)
	sharingViolation = syscall.Errno(32)
	lockViolation    = syscall.Errno(33)
	userMappedFile   = syscall.Errno(1224)
)

// Err is a hold that did not end. Its text has the remedy.
var Err = errors.New("another program, such as Excel, has it open; close it there, or give another name")

// Open is [os.OpenFile] that waits out a brief hold, and gives [Err] for a long one.
func Open(path string, flag int, mode fs.FileMode) (*os.File, error) {
	var file *os.File
	err := outlast(runtime.GOOS, inUse, func() (err error) {
		file, err = os.OpenFile(path, flag, mode)
		return err
	})
	if errors.Is(err, Err) {
		return nil, &fs.PathError{Op: "open", Path: path, Err: Err}
	}
	return file, err
}

// Replace runs rename, which moves a file over the one at path, until no hold stands in its way.
func Replace(path string, rename func() error) error {
	// Windows gives the same "access denied" for an open file as for a forbidden one.
	blocked := func(err error) bool { return inUse(err) || errors.Is(err, accessDenied) }
	err := outlast(runtime.GOOS, blocked, rename)
	if errors.Is(err, Err) && forbidden(path) {
		return fs.ErrPermission
	}
	return err
}

func inUse(err error) bool {
	return errors.Is(err, sharingViolation) || errors.Is(err, lockViolation) || errors.Is(err, userMappedFile)
}

func forbidden(path string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close() // nothing was written
	}
	return errors.Is(err, fs.ErrPermission)
}

func outlast(system string, isHold func(error) bool, try func() error) error {
	deadline := time.Now().Add(patience)
	for {
		err := try()
		if system != "windows" || !isHold(err) {
			return err
		}
		if time.Now().After(deadline) {
			return Err
		}
		time.Sleep(retryEvery)
	}
}
