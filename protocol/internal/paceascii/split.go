package paceascii

import "packwright/protocol/internal/pacetable"

const (
	// allPacks asks for every pack, in place of a pack's number.
	allPacks = 0xFF
	// liveHead is the flag byte, and the pack's number or the count.
	liveHead    = 2
	mostSensors = 8
	// longestTail is the most that may follow the known part of a pack's record.
	longestTail = 64
)

// layout is the shape of one pack's record in a live reply: a count and the
// cells, a count and the sensors, some fixed fields, and a tail of any length.
type layout struct {
	command code
	what    string
	width   int // of a cell or a sensor, in bytes
	fixed   int
}

func analogLayout() layout { return layout{cmdAnalog, "live data", 2, 13} }
func statusLayout() layout { return layout{cmdStatus, "alarms", 1, 12} }

// record is a pack's part of a reply, cut up by its layout.
type record struct{ cells, sensors, fixed, tail []byte }

// longest is the most bytes that one pack can take.
func (l layout) longest() int {
	return 2 + l.width*(pacetable.MaxCells+mostSensors) + l.fixed + longestTail
}

// cut takes b for one record, whose tail is whatever remains.
func (l layout) cut(b []byte) (r record, ok bool) {
	r.cells, b, ok = l.counted(b, pacetable.MaxCells)
	if !ok {
		return record{}, false
	}
	r.sensors, b, ok = l.counted(b, mostSensors)
	if !ok || len(b) < l.fixed {
		return record{}, false
	}
	r.fixed, r.tail = b[:l.fixed], b[l.fixed:]
	return r, true
}

func (l layout) counted(b []byte, most int) (items, rest []byte, ok bool) {
	if len(b) == 0 || b[0] == 0 || int(b[0]) > most {
		return nil, nil, false
	}
	end := 1 + l.width*int(b[0])
	if len(b) < end {
		return nil, nil, false
	}
	return b[1:end], b[end:], true
}

// fits reports whether a reply's INFO begins with such a record.
func (l layout) fits(info []byte) bool {
	if len(info) < liveHead {
		return false
	}
	_, ok := l.cut(info[liveHead:])
	return ok
}

// isLive reports whether INFO has the shape of either live reply.
func isLive(info []byte) bool { return analogLayout().fits(info) || statusLayout().fits(info) }

// split divides the reply for all packs. Nothing states the length of the
// tails, so each is tried, and split gives nil unless exactly one works.
func (l layout) split(info []byte) []record {
	if !l.fits(info) {
		return nil
	}
	count, body := int(info[1]), info[liveHead:]
	first, _ := l.cut(body)
	if alone := len(first.tail) < len(first.cells)+l.fixed; count == 1 || alone {
		return []record{first} // whatever the count says
	}
	if count == allPacks {
		return nil
	}
	var found []record
	for tail := range longestTail + 1 {
		records := l.walk(body, count, tail)
		if records == nil {
			continue
		}
		if found != nil {
			return nil
		}
		found = records
	}
	return found
}

// walk gives nil unless body is exactly count records with the same number of cells.
func (l layout) walk(body []byte, count, tail int) []record {
	var records []record
	for range count {
		r, ok := l.cut(body)
		if !ok || len(r.tail) < tail || len(records) > 0 && len(r.cells) != len(records[0].cells) {
			return nil
		}
		r.tail, body = r.tail[:tail], r.tail[tail:]
		records = append(records, r)
	}
	if len(body) > 0 {
		return nil
	}
	return records
}
