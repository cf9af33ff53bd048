// Package predecessor finds what the board before the present one held, from
// the logbook, the backups and the journal.
//
// The board that is gone cannot say which pack it was in, and the new one says
// nothing about it. So a record counts only if the neighbours tie it to this pack.
package predecessor

import (
	"errors"
	"fmt"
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
	// PassedOver lists the boards that were in the place after the predecessor, and were never set up.
	PassedOver []Occupant
	// Earlier is the board before the predecessor, if the predecessor was never given some of its settings.
	Earlier *Occupant
	// NeverGiven lists those settings.
	NeverGiven []protocol.Key
	// Origins lists the other packs in which some of the neighbours were last seen.
	Origins []logbook.Origin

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
	s.found.Origins = match.Origins
	if match.Pack != nil && s.found.Pack == nil { // too thin a tie to write by, unless the user names it
		s.found.Origins = slices.Insert(match.Origins, 0, s.origin(match.Pack))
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
	case s.found.Pack != nil && s.found.Pack.Key != named.Key && !s.mayBe(book, named):
		return fmt.Errorf("by its serial numbers this pack is %s, not %s; check which is connected",
			visit.Quote(s.found.Pack.Name), visit.Quote(named.Name))
	case named.Family != s.Family.Name || len(s.neighbours) > 0 && s.common(named.Ever()) == 0:
		return fmt.Errorf("none of these %s has been seen in %s; check which pack is connected",
			s.Family.Nouns(), visit.Quote(named.Name))
	}
	s.found.Pack = &named
	return nil
}

// origin gives the neighbours that a pack has had.
func (s *search) origin(pack *logbook.Pack) logbook.Origin {
	origin := logbook.Origin{Pack: pack.Name}
	for _, m := range s.neighbours {
		if slices.ContainsFunc(pack.Ever(), func(old logbook.Member) bool { return m.Is(old.Serial) }) {
			origin.IDs = append(origin.IDs, m.ID)
		}
	}
	return origin
}

// mayBe reports whether the logbook would take the user's word that this is the named pack.
func (s *search) mayBe(book logbook.Book, named logbook.Pack) bool {
	match, err := book.Recognise(logbook.Sighting{Family: s.Family, Line: s.neighbours, Name: named.Name})
	return err == nil && match.Pack != nil && match.Pack.Key == named.Key
}

// settle names the predecessor, and gives what it last held.
func (s *search) settle(records []record) {
	occupants := s.occupants(s.own(records))
	if n := len(occupants); n > 0 && s.isPresent(occupants[n-1].Serial) {
		s.found.Since, s.found.Done = occupants[n-1].from, occupants[n-1].swapped
		occupants = occupants[:n-1]
	}
	s.choose(occupants)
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
