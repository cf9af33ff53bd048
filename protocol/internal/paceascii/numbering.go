package paceascii

import (
	"context"
	"errors"
	"packwright/protocol"
)

// widestGap is how many numbers in a row may be unused before the search for packs' numbers ends.
const widestGap = 3

// highestNumber gives the number of the last of the packs in a reply for all. That reply
// closes up where a pack is dead, so a pack's place in it need not be its number.
func (d *driver) highestNumber(ctx context.Context, all []record) (int, error) {
	ctx = protocol.WithPriority(ctx, protocol.Poll) // an unused number is not worth a second attempt
	last, answered, err := d.askByNumber(ctx, protocol.ID(len(all)))
	if err != nil || answered && isMostLikeLast(last, all) {
		return len(all), err
	}
	highest, found := cabled, 1
	for id := cabled + 1; id <= min(lastID, highest+1+widestGap) && found < len(all); id++ {
		_, answered, err := d.askByNumber(ctx, id)
		if err != nil {
			return 0, err
		}
		if answered {
			highest = id
			found++
		}
	}
	return max(int(highest), len(all)), nil
}

func (d *driver) askByNumber(ctx context.Context, id protocol.ID) (r record, answered bool, err error) {
	r, err = d.askOne(ctx, analogLayout(), id)
	if protocol.IsLineFault(err) || declines(err) || errors.Is(err, protocol.ErrImplausible) {
		return record{}, false, nil
	}
	return r, err == nil, err
}

// isMostLikeLast reports whether a record is nearer to the last of all than to any other.
func isMostLikeLast(r record, all []record) bool {
	nearest := r.distance(all[len(all)-1])
	for _, other := range all[:len(all)-1] {
		if r.distance(other) <= nearest {
			return false
		}
	}
	return true
}

// distance counts the bytes in which two records differ. A pack keeps its capacities and cycles between replies.
func (r record) distance(other record) int {
	differing := func(a, b []byte) int {
		n := max(len(a), len(b))
		for i := range min(len(a), len(b)) {
			if a[i] == b[i] {
				n--
			}
		}
		return n
	}
	return differing(r.cells, other.cells) + differing(r.sensors, other.sensors) + differing(r.fixed, other.fixed)
}
