package visit

import (
	"fmt"
	"packwright/app/inspect"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/report"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"slices"
	"strconv"
	"strings"
)

// Line lists the boards that answered during an inspection, however badly.
func Line(e inspect.Evidence) []logbook.Member {
	var line []logbook.Member
	for _, b := range e.Boards {
		// One that was silent throughout may belong to the pack that was connected before.
		if b.Readings > 0 || !protocol.IsLineFault(b.Problem) || b.Link.Garbled > 0 {
			line = append(line, logbook.Member{ID: b.ID, Serial: b.Identity.Serial})
		}
	}
	for _, id := range e.Garbled {
		if !answers(line, id) {
			line = append(line, logbook.Member{ID: id})
		}
	}
	slices.SortFunc(line, func(a, b logbook.Member) int { return int(a.ID) - int(b.ID) })
	return line
}

func answers(line []logbook.Member, id protocol.ID) bool {
	return slices.ContainsFunc(line, func(m logbook.Member) bool { return m.ID == id })
}

// journalled counts the boards that were on the line at this pack's newest change, or gives 0.
// A change is this pack's if at least half of those boards still answer.
func journalled(line []logbook.Member, changes []journal.Entry) int {
	for _, entry := range slices.Backward(changes) {
		then := slices.Clone(entry.Others)
		for _, b := range entry.Boards {
			then = append(then, journal.Seen{ID: b.ID, Serial: b.Serial})
		}
		still := 0
		for _, m := range line {
			if m.Serial != "" && slices.Contains(then, journal.Seen{ID: m.ID, Serial: m.Serial}) {
				still++
			}
		}
		if still > 0 && 2*still >= len(then) {
			return len(then)
		}
	}
	return 0
}

// CheckBoards refuses a number of boards that no pack of the family can have.
func CheckBoards(family *protocol.Family, boards int) error {
	most := int(family.Addresses.Highest) - int(family.Addresses.First) + 1
	if boards < 1 || boards > most {
		return fmt.Errorf("one line cannot have %d %s %s; give 1 to %d", boards, family.Title, family.Nouns(), most)
	}
	return nil
}

// ParseBoards reads a number of boards as it was typed.
func ParseBoards(family *protocol.Family, text string) (int, error) {
	boards, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil {
		return 0, fmt.Errorf("%q is not a number of %s; give a whole number, such as 12", text, family.Nouns())
	}
	return boards, CheckBoards(family, boards)
}

// missing finds the boards that the pack should have and that did not answer.
func (c *comparer) missing() {
	expected, line := c.sighting.Expected(c.pack), c.sighting.Line
	if c.Only != nil || expected <= len(line) {
		return
	}
	whole := "pack"
	if !c.Family.Series {
		whole = "bank"
	}
	count := fmt.Sprintf("The %s should have %s, and %d answered.", whole, c.Family.Count(expected), len(line))
	advice := "Check its power, cable and ID."
	if c.sighting.Boards == 0 {
		count = fmt.Sprintf("The logbook has %s for this %s, and %d answered.",
			c.Family.Count(expected), whole, len(line))
		if c.pack == nil {
			count = fmt.Sprintf("The %s had %s at its last change, and %d answered.",
				whole, c.Family.Count(expected), len(line))
		}
		advice += fmt.Sprintf(" If the %s has changed, give its new number of %s (--boards, or Boards in the window).",
			whole, c.Family.Nouns())
	}
	ids := absent(c.sighting, c.pack, c.relays())
	for _, id := range ids {
		if !c.result.Names(id, 0, inspect.MissingID, inspect.NoReading, inspect.DuplicateID, inspect.Unreadable) {
			c.add(inspect.Finding{
				Check: inspect.MissingID, Severity: inspect.Fail, ID: &id,
				Evidence: fmt.Sprintf("Nothing answers at ID %d. %s", id, count), Advice: advice,
			})
		}
	}
	if len(line)+len(ids) < expected {
		if c.relays() {
			count += fmt.Sprintf(" Relayed %s are numbered as they come, so the numbers do not tell which is missing.",
				c.Family.Nouns())
		}
		c.add(inspect.Finding{
			Check: inspect.MissingID, Severity: inspect.Fail, Evidence: count,
			Advice: "Find which is silent. " + advice,
		})
	}
}

// comeAndGone notes the IDs that answered at only one of the two visits.
func (c *comparer) comeAndGone() {
	if len(c.past) == 0 || c.Only != nil || c.past[0].Only != nil {
		return
	}
	then, now := c.past[0].Line, c.sighting.Line
	if c.renumbered(c.past[0]) && len(then) != len(now) {
		c.Differences = append(c.Differences, report.Difference{
			Place: "Whole pack", What: phrase.Capital(c.Family.Nouns()) + " that answer",
			Before: strconv.Itoa(len(then)), Now: strconv.Itoa(len(now)),
		})
		return
	}
	for _, m := range then {
		if !answers(now, m.ID) {
			c.differs(m.ID, "Missing", "answered", "does not answer")
		}
	}
	for _, m := range now {
		if !answers(then, m.ID) {
			c.differs(m.ID, "Added, or back", "did not answer", "answers")
		}
	}
}

// relays reports whether some boards are relayed. Those are numbered by their order, and close up when one is missing.
func (c *comparer) relays() bool {
	return slices.ContainsFunc(c.Boards, func(b inspect.Board) bool { return b.Identity.Relayed })
}

// renumbered reports whether a relayed board's number may have been another's at a visit.
func (c *comparer) renumbered(v logbook.Visit) bool {
	relayed := slices.ContainsFunc(v.Devices, func(b logbook.Board) bool { return b.Relayed })
	short := len(v.Line) < v.Boards // and then perhaps of another board than today
	return relayed && c.relays() && (short || len(v.Line) != len(c.sighting.Line))
}

// absent names as many of the missing boards as can be named. A stack's IDs
// run without gaps; in a bank only the logbook knows them. pack may be nil.
func absent(s logbook.Sighting, pack *logbook.Pack, relayed bool) []protocol.ID {
	n := s.Expected(pack) - len(s.Line)
	var known []protocol.ID
	if pack != nil && !relayed {
		for _, m := range pack.Silent(s.Line) {
			known = append(known, m.ID)
		}
	}
	if len(known) > n { // the user has lowered the number, and not said which went
		known = nil
	}
	if !s.Family.Series {
		return known
	}
	for _, id := range s.Family.Addresses.Searched() {
		if len(known) < n && !answers(s.Line, id) && !slices.Contains(known, id) {
			known = append(known, id)
		}
	}
	return known
}
