package protocol

import (
	"context"
	"time"
)

// CombinedReader is a [SplitReader] that can also renew both halves with one
// request, which is quicker than two where each request waits for the adapter.
type CombinedReader interface {
	SplitReader
	ReadCombined(ctx context.Context, last Reading) (Reading, error)
	// CellsEvery is the longest that a board may go without ReadCells or Read.
	// ReadCombined does not stand in for them.
	CellsEvery() time.Duration
}
