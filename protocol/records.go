package protocol

import (
	"context"
	"fmt"
)

// BoardTime is what a board's own clock says, as "2006-01-02 15:04:05". It has
// no zone, and a clock that was never set may give a date that does not exist.
type BoardTime string

// StoredRecord is one entry of the history that a board keeps by itself.
type StoredRecord struct {
	Time  BoardTime
	Cells []Millivolts
	// Values holds those of the family's values that the record has.
	Values Values
	// Status is the rest of the record, whose layout is not published.
	Status []byte
}

// StatusHex gives the status as "00 06 43". The spaces keep a spreadsheet from taking it for a number.
func (r StoredRecord) StatusHex() string { return fmt.Sprintf("% X", r.Status) }

// RecordReader is the driver of a family whose boards store records.
type RecordReader interface {
	// ReadRecord reads the record at an index, where 0 is the newest. It reports false past the oldest.
	ReadRecord(ctx context.Context, id ID, index uint16) (record StoredRecord, found bool, err error)
	// ReadClock reads the clock by which the board dates its records.
	ReadClock(ctx context.Context, id ID) (BoardTime, error)
}
