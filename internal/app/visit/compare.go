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
	"strings"
	"time"
)

// Comparison is what has changed since a pack's last visit.
type Comparison struct {
	// LastVisit is zero if the pack has no visit that can be read.
	LastVisit time.Time
	Findings  []inspect.Finding
	// Differences also holds what is no finding, such as a setting that Packwright wrote.
	Differences []report.Difference
}

// Compare holds an inspection against the pack's earlier visits. pack is nil for
// one that is new, and gains the visits that could not be read as Problems.
func Compare(pack *logbook.Pack, s logbook.Sighting, r report.Report, entries []journal.Entry) Comparison {
	c := &comparer{Evidence: r.Evidence, result: r.Result, pack: pack, sighting: s, entries: entries}
	c.missing()
	if pack == nil {
		return c.Comparison
	}
	c.readPast()
	if r.Demo {
		c.madeUp = lastMadeUp(pack)
	}
	c.comeAndGone()
	for _, b := range c.Boards {
		c.replaced(b)
		c.versions(b)
		c.settings(b)
		c.drift(b)
	}
	return c.Comparison
}

type comparer struct {
	inspect.Evidence
	Comparison
	result   inspect.Result
	pack     *logbook.Pack
	sighting logbook.Sighting
	entries  []journal.Entry
	// past holds as many visits as it takes to have seen every board, newest first.
	past []logbook.Visit
	// madeUp is the newest of the demo's made-up visits, if the pack has any.
	madeUp logbook.Visit
}

// lookBack bounds the search for a board that the last visits did not cover.
const lookBack = 50

func (c *comparer) readPast() {
	unseen := slices.Clone(c.Boards)
	for v := range c.pack.Newest() {
		c.past = append(c.past, v)
		unseen = slices.DeleteFunc(unseen, func(b inspect.Board) bool {
			old, _ := v.Board(b.ID)
			return b.Readings == 0 || old.Readings > 0 && (b.Settings == nil || len(old.Settings) > 0)
		})
		if len(unseen) == 0 || len(c.past) == lookBack {
			break
		}
	}
	if len(c.past) > 0 {
		c.LastVisit = c.past[0].Time
	}
}

// earlier is a board as some visit saw it.
type earlier struct {
	logbook.Board
	visit logbook.Visit
	// same is false if it is another board, in the place of the present one.
	same bool
}

// before finds the newest record that suits of the board or, failing that, of its place.
func (c *comparer) before(b inspect.Board, suits func(logbook.Board) bool) (earlier, bool) {
	now := c.member(b.ID)
	distinct := logbook.Distinct(c.sighting.Line, now.Serial)
	for _, v := range c.past {
		for _, old := range v.Devices {
			if distinct && now.Is(old.Serial) && suits(old) {
				return earlier{old, v, true}, true
			}
		}
		if old, ok := v.Board(b.ID); ok && suits(old) {
			return earlier{old, v, !isAnother(now, old.Serial)}, true
		}
	}
	return earlier{}, false
}

func (c *comparer) member(id protocol.ID) logbook.Member {
	m, _ := logbook.MemberAt(c.sighting.Line, id)
	return m
}

// isAnother is false where either serial number is missing, as for a board that is relayed.
func isAnother(now logbook.Member, serial string) bool {
	return now.Serial != "" && serial != "" && !now.Is(serial)
}

func (c *comparer) add(f inspect.Finding) { c.Findings = append(c.Findings, f) }

func (c *comparer) differs(id protocol.ID, what, before, now string) {
	c.Differences = append(c.Differences, report.Difference{
		Place: phrase.Capital(c.Family.Board(id)), What: what, Before: before, Now: now,
	})
}

// at names a visit in a finding.
func (c *comparer) at(v logbook.Visit) string {
	if v.File == c.past[0].File {
		return "the last visit (" + When(v.Time) + ")"
	}
	return "the visit of " + When(v.Time)
}

// When gives the time of a record as messages and lists show it.
func When(t time.Time) string {
	if t.IsZero() {
		return "never"
	}
	return t.Local().Format("2006-01-02 15:04")
}

// Day is [When] without the time of day.
func Day(t time.Time) string {
	day, _, _ := strings.Cut(When(t), " ")
	return day
}

func (c *comparer) replaced(b inspect.Board) {
	now := c.member(b.ID)
	for _, v := range c.past {
		old, _ := v.Board(b.ID)
		if old.Serial == "" {
			continue
		}
		if !isAnother(now, old.Serial) {
			return
		}
		evidence := fmt.Sprintf("Another %s than at %s: the serial number is %s, and was %s.",
			c.Family.Noun, c.at(v), now.Serial, old.Serial)
		for _, other := range v.Line {
			if now.Is(other.Serial) {
				evidence += fmt.Sprintf(" This one was %s then.", c.Family.Board(other.ID))
				break
			}
		}
		c.add(inspect.Finding{Check: inspect.BoardReplaced, Severity: inspect.Info, ID: &b.ID, Evidence: evidence})
		c.differs(b.ID, "Replaced; serial number", old.Serial, now.Serial)
		return
	}
}

func (c *comparer) versions(b inspect.Board) {
	old, ok := c.before(b, func(old logbook.Board) bool { return len(old.Info) > 0 })
	for _, field := range c.Family.Info {
		before, now := old.Info[field.Key], b.Identity.Info[field.Key]
		if ok && field.Version && before != "" && now != "" && before != now {
			c.differs(b.ID, field.Label, before, now)
		}
	}
}
