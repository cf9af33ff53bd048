//go:build !nogui

package native

/*
#include <malloc.h>
static void trim(void) {
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}
*/
import "C"

import (
	"context"
	"time"
)

// keepHeapTrim returns the C heap's free pages to the system until ctx ends. The
// textures of changing text leave ever more holes in it, which glibc would keep.
func keepHeapTrim(ctx context.Context) {
	for ticks := time.Tick(20 * time.Second); ; {
		select {
		case <-ticks:
			C.trim()
		case <-ctx.Done():
			return
		}
	}
}
