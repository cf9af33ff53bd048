package predecessor

import (
	"maps"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"time"
)

// inService is how long a board must have stayed for its settings to be the pack's, however it came by them.
const inService = 30 * 24 * time.Hour

// Occupant is a board that has been in the place.
type Occupant struct {
	Serial string
	// Values is what it last held, and nil if that is not on record.
	Values protocol.Values

	// from and until are its first and last records in the place.
	from, until time.Time
	// swapped is when a replacement gave it its settings, and failed is set if one was tried in vain.
	swapped time.Time
	failed  bool
	// distinct is set if its serial number can follow it to other IDs.
	distinct bool
	// arrived holds the oldest value on record of each setting.
	arrived protocol.Values
	// source and time are of the newest record of its settings.
	source               logbook.Source
	time                 time.Time
	partial, unconfirmed bool
}

// occupants lists the boards that have been in the place, oldest first.
func (s *search) occupants(own []record) []Occupant {
	var list []Occupant
	for _, r := range own {
		board, ok := r.at(s.ID)
		if !ok || board.Serial == "" && len(r.held[s.ID].values) == 0 {
			continue
		}
		if len(list) == 0 || !s.same(list[len(list)-1].Serial, board.Serial) {
			list = append(list, Occupant{Serial: board.Serial, from: r.time, arrived: protocol.Values{}})
		}
		o := &list[len(list)-1]
		o.until, o.distinct = r.time, logbook.Distinct(r.line, board.Serial)
		if r.swap.OK() {
			o.swapped = r.time
		} else if r.swap != "" {
			o.failed = true
		}
	}
	for i := range list {
		for _, r := range own {
			list[i].replay(r, s.ID)
		}
	}
	return list
}

func (s *search) same(a, b string) bool { return a == b || s.isPresent(a) && s.isPresent(b) }

// replay takes in what one record says of the board.
func (o *Occupant) replay(r record, place protocol.ID) {
	for _, board := range r.line {
		h := r.held[board.ID]
		if board.Serial != o.Serial || !o.distinct && board.ID != place || len(h.values) == 0 {
			continue
		}
		if h.whole || o.Values == nil {
			o.Values, o.partial = protocol.Values{}, !h.whole
		}
		maps.Copy(o.Values, h.values)
		o.source, o.time, o.unconfirmed = h.source, r.time, h.unconfirmed

		oldest := maps.Clone(h.values)
		maps.Copy(oldest, h.before)
		maps.Copy(oldest, o.arrived)
		o.arrived = oldest
	}
}

// choose takes the last occupant that was set up. One that came and went with the settings that it brought is not.
func (s *search) choose(occupants []Occupant) {
	f := s.found
	var chosen Occupant
	for _, o := range occupants {
		neverGiven, begun := s.compare(o, chosen)
		switch {
		case chosen.Values == nil || o.Values != nil && (neverGiven == nil || !o.swapped.IsZero()):
			chosen, f.PassedOver, f.Earlier, f.NeverGiven = o, nil, nil, nil
		case o.Values != nil && (begun && !o.failed || o.until.Sub(o.from) >= inService):
			earlier := chosen
			chosen, f.PassedOver, f.Earlier, f.NeverGiven = o, nil, &earlier, neverGiven
		default:
			f.PassedOver = append(f.PassedOver, o)
		}
	}
	f.Serial, f.Values, f.Source, f.Time = chosen.Serial, chosen.Values, chosen.source, chosen.time
	f.Partial, f.Unconfirmed = chosen.partial, chosen.unconfirmed
}

// compare looks at the settings in which a board differed from an earlier one when it arrived.
// It lists those that stayed so, and reports whether any was changed.
func (s *search) compare(o, earlier Occupant) (neverGiven []protocol.Key, begun bool) {
	for _, setting := range s.Family.Settings {
		wanted, known := earlier.Values[setting.Key]
		last, has := o.Values[setting.Key]
		switch arrived := o.arrived[setting.Key]; {
		case !known || !has || arrived == wanted:
		case last == arrived:
			neverGiven = append(neverGiven, setting.Key)
		default:
			begun = true
		}
	}
	return neverGiven, begun
}
