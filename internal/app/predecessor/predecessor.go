// Package predecessor finds what the board before the present one held, from
// the logbook, the backups and the journal.
//
// The board that is gone cannot say which pack it was in, and the new one says
// nothing about it. So a record counts only if the neighbours tie it to this pack.
package predecessor

import (
	"errors"
	"fmt"
	"maps"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/internal/app/logbook"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"slices"
	"time"
)

// Query names a place in a pack.
type Query struct {
	Home   home.Dir
	Family *protocol.Family
	// Line lists every board that answers, with the new one at ID.
	Line []logbook.Member
	ID   protocol.ID
	// Pack is the pack's name in the logbook, or "" to go by the neighbours alone.
	Pack string
}

// Found is what is on record of a place.
type Found struct {
	// Pack is nil if the logbook does not know the pack.
	Pack *logbook.Pack
	// Serial is the predecessor's, or "" if it is not known or had none.
	Serial string
	// Values is what it last held, and nil if that is not on record.
	Values protocol.Values
	// Source and Time say which is the newest record that Values comes from.
	Source logbook.Source
	Time   time.Time
	// Unconfirmed is set if its last write was not read back. Values is then from before that write.
	Unconfirmed bool
	// Partial is set if only the settings that the journal mentions are known.
	Partial bool

	// Since is when the present board was first on record in this place, or zero.
	Since time.Time
	// Done is when it was given its settings by an earlier replacement, or zero.
	Done time.Time
	// Untied is the path of a newer backup of this ID that may be of any pack, or "".
	Untied string
	// Problems lists what could not be read. A newer record may be among it.
	Problems []error
}

// Find looks through the records. It fails only if the pack that was named is not this one.
func Find(q Query) (Found, error) {
	var found Found
	entries, err := journal.Read(q.Home)
	if err != nil {
		found.Problems = append(found.Problems, err)
	}
	q.Line = visit.WithFormerSerials(q.Family, q.Line, entries)
	s := &search{Query: q, found: &found}
	for _, m := range q.Line {
		if m.ID == q.ID {
			s.present = m
		} else if logbook.Distinct(q.Line, m.Serial) {
			s.neighbours = append(s.neighbours, m)
		}
	}
	if err := s.findPack(); err != nil {
		return Found{}, err
	}
	records := slices.Concat(s.fromLogbook(), s.fromFiles(entries))
	slices.SortStableFunc(records, func(a, b record) int { return a.time.Compare(b.time) })
	s.settle(records)
	return found, nil
}

type search struct {
	Query
	present logbook.Member
	// neighbours holds the other boards that have a serial number to go by.
	neighbours []logbook.Member
	found      *Found
}

func (s *search) findPack() error {
	book := logbook.Open(s.Home)
	match, err := book.Recognise(logbook.Sighting{Family: s.Family, Line: s.neighbours})
	if err != nil {
		s.found.Problems = append(s.found.Problems, err)
	}
	for _, problem := range match.Problems {
		s.found.Problems = append(s.found.Problems, problem)
	}
	if match.Pack != nil && s.tie(match.Pack.Members) == firm {
		s.found.Pack = match.Pack
	}
	if logbook.CleanName(s.Pack) == "" {
		return nil
	}
	named, err := book.Find(s.Pack)
	switch {
	case errors.Is(err, logbook.ErrUnknownPack):
		return fmt.Errorf("%w; check its name in the list of packs", err)
	case err != nil:
		return err
	case s.found.Pack != nil && s.found.Pack.Key != named.Key:
		return fmt.Errorf("by its serial numbers this pack is %s, not %s; check which is connected",
			visit.Quote(s.found.Pack.Name), visit.Quote(named.Name))
	case named.Family != s.Family.Name || len(s.neighbours) > 0 && s.common(named.Members) == 0:
		return fmt.Errorf("none of these %s has been seen in %s; check which pack is connected",
			s.Family.Nouns(), visit.Quote(named.Name))
	}
	s.found.Pack = &named
	return nil
}

// settle names the predecessor, and replays its records from the oldest on.
func (s *search) settle(records []record) {
	own := s.own(records)
	var last *record
	for i, r := range own {
		switch board, ok := r.at(s.ID); {
		case !ok:
		case s.isPresent(board.Serial):
			if s.found.Since.IsZero() {
				s.found.Since = r.time
			}
			if r.swapped {
				s.found.Done = r.time
			}
		case board.Serial != "" || len(r.held[s.ID].values) > 0:
			last, s.found.Serial = &own[i], board.Serial
			s.found.Since, s.found.Done = time.Time{}, time.Time{}
		}
	}
	if last != nil {
		for _, r := range own {
			s.replay(r, logbook.Distinct(last.line, s.found.Serial))
		}
	}
	for _, r := range records {
		board, ok := r.at(s.ID)
		if ok && r.tie == lone && !r.own && r.backup != "" && r.time.After(s.found.Time) && s.mayBeOld(board.Serial) {
			s.found.Untied = r.backup
		}
	}
}

func (s *search) isPresent(serial string) bool {
	return logbook.Distinct(s.Line, s.present.Serial) && s.present.Is(serial)
}

func (s *search) mayBeOld(serial string) bool {
	return !s.isPresent(serial) && (s.found.Values == nil || serial == s.found.Serial)
}

// replay takes in what one record says of the predecessor. bySerial follows it to other IDs.
func (s *search) replay(r record, bySerial bool) {
	for _, board := range r.line {
		h := r.held[board.ID]
		if board.Serial != s.found.Serial || !bySerial && board.ID != s.ID || len(h.values) == 0 {
			continue
		}
		if h.whole || s.found.Values == nil {
			s.found.Values, s.found.Partial = protocol.Values{}, !h.whole
		}
		maps.Copy(s.found.Values, h.values)
		s.found.Source, s.found.Time, s.found.Unconfirmed = h.source, r.time, h.unconfirmed
	}
}
