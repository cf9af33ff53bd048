// Package launch starts other programs, and never through a shell.
package launch

import (
	"context"
	"errors"
	"io/fs"
	"os/exec"
	"path/filepath"
)

// StartError says that a program never ran.
type StartError struct{ Err error }

func (e *StartError) Error() string { return e.Err.Error() }
func (e *StartError) Unwrap() error { return e.Err }

// Run starts the program at an absolute path in its own folder, and waits for
// it. On Windows the user is asked to allow one that demands an administrator's
// rights. When ctx ends, the program is left running.
func Run(ctx context.Context, path string) error {
	ended := make(chan error, 1)
	go func() { ended <- run(path) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func run(path string) error {
	program := exec.Command(path)
	program.Dir = filepath.Dir(path)
	err := program.Start()
	if err == nil {
		return program.Wait()
	}
	if needsElevation(err) {
		return runElevated(path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &StartError{Err: err}
}
