// Package filelock makes programs that share Packwright's folder take turns.
package filelock

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/textfile"
	"time"

	"github.com/gofrs/flock"
)

const (
	// patience is far longer than a save takes, so it runs out only behind a program that has hung.
	patience   = 15 * time.Second
	retryEvery = 5 * time.Millisecond
)

// With runs work while no other program or goroutine holds the lock of the file
// or folder at path. Calls for one path must not be nested.
//
// The lock is an empty file beside path, so their folder must exist. The system
// releases it when a program dies.
func With(path string, work func() error) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	lock := flock.New(path+".lock", flock.SetPermissions(0o666))
	_, err := lock.TryLockContext(ctx, retryEvery)
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("another Packwright has held %s for %s; close it and try again", path, patience)
	}
	if err != nil {
		return fmt.Errorf("cannot lock %s: %w", path, textfile.Cause(err))
	}
	defer func() { _ = lock.Unlock() }() // the work is done either way
	return work()
}
