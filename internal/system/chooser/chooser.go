// Package chooser shows the system's own dialog for opening or saving a file.
// The dialog only names a file, and never touches it.
package chooser

import (
	"context"
	"errors"
)

// ErrCancelled means that the user chose no file.
var ErrCancelled = errors.New("no file was chosen")

// Request says what to ask for.
type Request struct {
	Title  string
	Folder string
	// Name is the suggestion for a file to save. With none, an existing file is asked for.
	Name string
	// Kind is offered first, before all files. It may be empty.
	Kind Kind
	// Owner is the window that the dialog stays in front of: an HWND, an X11 window or 0.
	Owner uintptr
}

// Kind is a kind of file.
type Kind struct {
	Label     string // "Recordings"
	Extension string // ".csv"
}

func (r Request) saves() bool { return r.Name != "" }

// Choose shows the dialog and waits for it, so it is not for the window's thread. The dialog asks
// before it names an existing file to save to. Any error but [ErrCancelled] means that it could not be shown.
func Choose(ctx context.Context, request Request) (path string, err error) {
	type answer struct {
		path string
		err  error
	}
	answered := make(chan answer, 1)
	go func() {
		path, err := choose(ctx, request)
		answered <- answer{path, err}
	}()
	select {
	case a := <-answered:
		return a.path, a.err
	case <-ctx.Done():
		return "", ErrCancelled
	}
}
