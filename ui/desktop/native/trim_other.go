//go:build !nogui && !(linux && cgo)

package native

import "context"

func keepHeapTrim(context.Context) {}
