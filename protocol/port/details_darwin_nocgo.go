//go:build darwin && !cgo

package port

import "errors"

// The enumerator needs cgo on macOS, so this build has port names only.
func listDetailed() ([]Info, error) { return nil, errors.ErrUnsupported }
