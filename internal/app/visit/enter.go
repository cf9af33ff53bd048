package visit

import (
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/phrase"
	"packwright/app/report"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"strings"
	"time"
)

// Entered says where in the logbook a visit went.
type Entered struct {
	logbook.Filed
	// LastVisit is the time of the one before, or zero.
	LastVisit time.Time
	// Origins lists the other packs in which some of the boards were last seen.
	Origins []logbook.Origin
	// Anonymous is set if only a name can tell this pack from another.
	Anonymous bool

	family *protocol.Family
}

// Enter adds to a report what has changed since the pack's last visit, and files it as a visit.
// Whatever goes wrong is a warning: the report is still good. The result is nil if it was not filed.
func Enter(book logbook.Book, s logbook.Sighting, r *report.Report, entries []journal.Entry) (*Entered, []error) {
	s.Journalled = journalled(s.Line, r.Changes)
	s.Line = WithFormerSerials(s.Family, s.Line, entries)
	match, err := book.Recognise(s)
	AddComparison(r, match.Pack, s, entries)
	if err != nil {
		return nil, []error{fmt.Errorf("this visit is neither compared with earlier ones nor kept: %w", err)}
	}
	problems := match.Problems
	if match.Pack != nil {
		s.Key, problems = match.Pack.Key, match.Pack.Problems
	}
	var warnings []error
	for _, problem := range problems {
		warnings = append(warnings, problem)
	}
	filed, err := book.AddVisit(s, Of(*r))
	if err != nil {
		return nil, append(warnings, fmt.Errorf("this visit is not in the logbook: %w", err))
	}
	if strings.TrimSpace(r.Pack) == "" {
		r.Pack = filed.Pack.Name
	}
	return &Entered{filed, r.LastVisit, match.Origins, match.Anonymous, s.Family}, warnings
}

// AddComparison adds the result of [Compare] to a report. pack may be nil.
func AddComparison(r *report.Report, pack *logbook.Pack, s logbook.Sighting, entries []journal.Entry) {
	c := Compare(pack, s, *r, entries)
	for _, finding := range c.Findings {
		r.Result = r.Result.With(finding.Worded(s.Family))
	}
	r.LastVisit, r.Differences, r.Expected = c.LastVisit, c.Differences, s.Expected(pack)
	if pack != nil && strings.TrimSpace(r.Pack) == "" {
		r.Pack = pack.Name
	}
}

// String tells the user, in a sentence or a few, what the logbook made of the visit.
func (e Entered) String() string {
	name := Quote(e.Pack.Name)
	text := fmt.Sprintf("Logbook: %s has %s", name, phrase.Count(e.Pack.Visits, "visit"))
	if e.New {
		text = fmt.Sprintf("Logbook: first visit of %s, with %s", name, e.family.Count(e.Pack.Boards))
	}
	if !e.LastVisit.IsZero() {
		text += "; the one before was on " + When(e.LastVisit)
	}
	text += "."
	if e.OldName != "" {
		text += fmt.Sprintf(" It was called %s.", Quote(e.OldName))
	}
	if e.NameTaken {
		text += " The name that you gave is another pack's, with other boards."
	}
	if e.NameKept {
		text += " It keeps that name while boards are missing; " +
			`"packs NAME --rename", or Rename in the Logbook page, changes it.`
	}
	if e.Joined != "" {
		text += fmt.Sprintf(" What was entered as %s is now part of it.", Quote(e.Joined))
	}
	if e.New && len(e.Origins) > 0 {
		text += fmt.Sprintf(" %s If this is %s, inspect it again under that name (--pack, or Pack in the window).",
			LastSeen(e.family, e.Origins), Quote(e.Origins[0].Pack))
	}
	if e.Anonymous && (e.New || !e.Pack.Named) {
		text += " Its boards have no serial numbers of their own: name the pack at each visit to compare them."
	}
	return text
}

// LastSeen says in a sentence for each pack which boards come from it.
func LastSeen(family *protocol.Family, origins []logbook.Origin) string {
	var sentences []string
	for _, origin := range origins {
		verb := "were"
		if len(origin.IDs) == 1 {
			verb = "was"
		}
		boards := phrase.Capital(connection.NameBoards(family, origin.IDs))
		sentences = append(sentences, fmt.Sprintf("%s %s last seen in %s.", boards, verb, Quote(origin.Pack)))
	}
	return strings.Join(sentences, " ")
}

// Quote sets a pack's name off in a message.
func Quote(name string) string { return `"` + OneLine(name) + `"` }

// OneLine keeps a user's text from breaking a line, or steering a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r >= 0x7F && r < 0xA0 {
			return ' '
		}
		return r
	}, text)
}
