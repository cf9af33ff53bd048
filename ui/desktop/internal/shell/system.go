package shell

import (
	"context"
	"packwright/internal/system/chooser"
)

// System is what the operating system does for the window. Any of it may be nil.
type System struct {
	// KeepAwake holds the computer awake until release is called.
	KeepAwake func() (release func())
	// Choose is [chooser.Choose]. Without it, a path is typed.
	Choose func(ctx context.Context, request chooser.Request) (path string, err error)
	// Open hands a file to its program. Without it, or on [errors.ErrUnsupported], the file is opened as a URL.
	Open func(path string) error
}
