//go:build !nogui && !linux

package native

import "context"

func keepHeapTrim(context.Context) {}
