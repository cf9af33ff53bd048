// Package records reads the history that a board has stored by itself.
package records

import (
	"context"
	"errors"
	"fmt"
	"math"
	"packwright/app/connection"
	"packwright/protocol"
	"packwright/protocol/families"
	"reflect"
	"slices"
	"strings"
)

// countAfter is how many records are read before time is spent on counting the rest.
const countAfter = 10

// History is a board's records, as far as they have been read.
type History struct {
	connection.Board
	// Clock is what the board's clock said, or "" if it would not say.
	Clock protocol.BoardTime
	// Records has the newest first. Its elements are never changed.
	Records []protocol.StoredRecord
	// Total is how many the board holds, or 0 until they have been counted.
	Total int
	// Complete is set once the oldest record has been read.
	Complete bool
}

// Supported says why a family has no records, or returns nil.
func Supported(family *protocol.Family) error {
	if !givesRecords(family) {
		return fmt.Errorf("%s boards give no stored records; %s", family.Title, whoDoes())
	}
	return nil
}

func givesRecords(family *protocol.Family) bool {
	_, ok := family.NewDriver(nil, nil).(protocol.RecordReader)
	return ok
}

// whoDoes points a PACE owner from the Modbus socket to the RS232 one.
func whoDoes() string {
	var titles []string
	for _, family := range families.All() {
		if givesRecords(family) {
			titles = append(titles, family.Title)
		}
	}
	return "only " + strings.Join(titles, " and ") + " does"
}

// Read reads a board's records, and tells progress of each. With an error, as
// when ctx is cancelled, it still returns those that it has read.
func Read(ctx context.Context, conn *connection.Conn, id protocol.ID, progress func(History)) (History, error) {
	if err := Supported(conn.Family); err != nil {
		return History{}, err
	}
	handle, err := conn.Hold(ctx, id)
	if err != nil {
		return History{}, err
	}
	r := reader{handle: handle, history: History{Board: handle.Board}}
	if err := r.readAll(ctx, progress); err != nil {
		return r.history, conn.BoardError(id, err)
	}
	return r.history, nil
}

type reader struct {
	handle  *connection.Handle
	history History
}

func (r *reader) readAll(ctx context.Context, progress func(History)) error {
	if err := r.handle.Identity.CheckAccess(); err != nil {
		return err
	}
	if err := r.readClock(ctx); err != nil {
		return err
	}
	h := &r.history
	for index := range math.MaxUint16 + 1 {
		record, found, err := r.read(ctx, index)
		if err != nil {
			return err
		}
		if !found {
			break
		}
		h.Records = append(h.Records, record)
		progress(*h)
		if index+1 == countAfter {
			if err := r.count(ctx); err != nil {
				return err
			}
		}
	}
	if err := r.dropRepeats(ctx); err != nil {
		return err
	}
	h.Total, h.Complete = len(h.Records), true
	return nil
}

// dropRepeats mends the list if the board stored a record meanwhile, which moved the others down by one.
func (r *reader) dropRepeats(ctx context.Context) error {
	same := func(a, b protocol.StoredRecord) bool { return reflect.DeepEqual(a, b) }
	all := r.history.Records
	distinct := slices.CompactFunc(slices.Clone(all), same)
	if len(distinct) == len(all) {
		return nil
	}
	newest, _, err := r.read(ctx, 0)
	if err == nil && !same(newest, all[0]) {
		r.history.Records = distinct
	}
	return err
}

func (r *reader) readClock(ctx context.Context) error {
	err := r.do(ctx, func(board protocol.RecordReader) (err error) {
		r.history.Clock, err = board.ReadClock(ctx, r.handle.ID)
		return err
	})
	if protocol.IsRefusal(err) {
		return nil // the records are worth having without it
	}
	return err
}

// count finds the number of records, which no request gives, by going far out and then halving.
func (r *reader) count(ctx context.Context) error {
	atLeast, atMost := countAfter, math.MaxUint16+1
	for atLeast < atMost {
		index := min(4*atLeast, (atLeast+atMost)/2)
		_, found, err := r.read(ctx, index)
		if err != nil && !protocol.IsRefusal(err) {
			return err
		}
		if found {
			atLeast = index + 1
		} else {
			atMost = index
		}
	}
	r.history.Total = atLeast
	return nil
}

func (r *reader) read(ctx context.Context, index int) (record protocol.StoredRecord, found bool, err error) {
	err = r.do(ctx, func(board protocol.RecordReader) (err error) {
		record, found, err = board.ReadRecord(ctx, r.handle.ID, uint16(index))
		return err
	})
	return record, found, err
}

func (r *reader) do(ctx context.Context, step func(protocol.RecordReader) error) error {
	return r.handle.Do(ctx, func(driver protocol.Driver) error {
		board, ok := driver.(protocol.RecordReader)
		if !ok {
			return errors.ErrUnsupported
		}
		return step(board)
	})
}
