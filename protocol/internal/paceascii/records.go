package paceascii

import (
	"context"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/internal/pacetable"
)

// atStoredFull is the full capacity in a stored record, which has no count of fields before it.
const atStoredFull = 6

// storedLayout is a stored record after its time. Its tail is the status.
func storedLayout() layout { return layout{cmdRecord, "stored record", 2, 8} }

func cutStored(info []byte) (record, bool) {
	return storedLayout().cut(info[min(clockLen, len(info)):])
}

func (d *driver) ReadRecord(
	ctx context.Context, id protocol.ID, index uint16,
) (stored protocol.StoredRecord, found bool, err error) {
	q := shortQuery(id, cmdRecord, fmt.Sprintf("read stored record %d", index), byte(index>>8), byte(index))
	q.longest = clockLen + storedLayout().longest()
	q.fits = func(reply frame) bool {
		_, ok := cutStored(reply.info) // by its date, a record can have the shape of live data too
		return ok || isPlain(reply.info)
	}
	var info []byte
	err = d.directly(ctx, id, func() error {
		info, err = d.ask(ctx, q)
		return err
	})
	if err != nil || len(info) == 0 {
		return stored, false, err
	}
	return decodeStored(info), true, nil
}

// decodeStored keeps as status whatever it cannot understand.
func decodeStored(info []byte) protocol.StoredRecord {
	if len(info) < clockLen {
		return protocol.StoredRecord{Status: info}
	}
	stored := protocol.StoredRecord{Time: decodeClock(info), Status: info[clockLen:]}
	if r, ok := cutStored(info); ok {
		stored.Cells, stored.Values = decodeMeasurements(r)
		stored.Values[pacetable.Full], stored.Status = word(r.fixed, atStoredFull), r.tail
	}
	return stored
}
