package visit

import (
	"cmp"
	"fmt"
	"packwright/app/home"
	"packwright/app/inspect"
	"packwright/app/phrase"
	"packwright/internal/app/logbook"
	"packwright/internal/app/userfile"
	"packwright/internal/app/userpath"
	"packwright/protocol"
	"packwright/protocol/families"
	"slices"
	"strings"
	"time"
)

// Family gives a pack's family.
func Family(pack logbook.Pack) (*protocol.Family, error) {
	family, err := families.Named(pack.Family)
	if err != nil {
		return nil, fmt.Errorf("this Packwright does not know the boards of %s: %w", Quote(pack.Name), err)
	}
	return family, nil
}

// Row is a visit or a swap, as a list shows it.
type Row struct {
	Number int
	Time   time.Time
	// Visit is nil for a swap.
	Visit *logbook.Visit
	// Result is a visit's verdict, or "swap".
	Result           string
	Technician, Text string
	// Gravest is the visit's first fault or warning, or "".
	Gravest string
}

// Rows lists a pack's visits and swaps, oldest first.
func Rows(family *protocol.Family, h logbook.History) []Row {
	var rows []Row
	for _, v := range h.Visits {
		text := phrase.Capital(Result(family, v).Summary()) + "."
		if notes := strings.TrimSpace(v.Notes); notes != "" {
			text += " " + notes
		}
		row := Row{
			Number: v.Number(), Time: v.Time, Visit: &v, Result: v.Verdict,
			Technician: OneLine(v.Technician), Text: OneLine(text),
		}
		if len(v.Findings) > 0 && v.Verdict != string(inspect.Pass) {
			row.Gravest = OneLine(v.Findings[0].Place + ": " + v.Findings[0].Evidence)
		}
		rows = append(rows, row)
	}
	for _, s := range h.Swaps {
		text := fmt.Sprintf("%s replaced. Old serial number: %s. New: %s. Settings from the %s: %s.",
			phrase.Capital(family.Board(s.ID)), cmp.Or(s.Old, "unknown"), cmp.Or(s.New, "unknown"), s.Source, s.Result)
		rows = append(rows, Row{Number: s.Number(), Time: s.Time, Result: "swap", Text: OneLine(text)})
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.Number, b.Number) })
	return rows
}

// SaveReport writes the report of the visit with a number.
func SaveReport(dir home.Dir, h logbook.History, number int, demo bool, path string) (userfile.Saved, error) {
	at := slices.IndexFunc(h.Visits, func(v logbook.Visit) bool { return v.Number() == number })
	if at < 0 {
		return userfile.Saved{}, fmt.Errorf("%s has no visit %d that can be read; pick one from its list",
			Quote(h.Pack.Name), number)
	}
	path, err := userpath.ToSave(path)
	if err != nil {
		return userfile.Saved{}, err
	}
	r, err := Report(h.Pack, h.Visits[at], demo)
	if err != nil {
		return userfile.Saved{}, err
	}
	page, err := r.HTML()
	if err != nil {
		return userfile.Saved{}, err
	}
	return userfile.Save(dir, path, page)
}
