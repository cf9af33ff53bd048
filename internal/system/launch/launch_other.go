//go:build !windows

package launch

import "errors"

// Open gives [errors.ErrUnsupported]: here a file is opened by its URL.
func Open(string) error { return errors.ErrUnsupported }

func needsElevation(error) bool { return false }

func runElevated(string) error { return errors.ErrUnsupported }
