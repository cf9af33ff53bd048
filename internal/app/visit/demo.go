package visit

import (
	"context"
	"fmt"
	"maps"
	"packwright/app/home"
	"packwright/app/inspect"
	"packwright/app/report"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/app/tally"
	"packwright/internal/app/filelock"
	"packwright/internal/app/logbook"
	"packwright/protocol"
	"path/filepath"
	"slices"
	"time"
)

// The demo's past: a cell that has been sinking, and a module that has just been swapped for a factory one.
const (
	demoSinking protocol.ID = 3
	demoSwapped protocol.ID = 7
)

const demoNotes = "A made-up visit, so that the demo has a past."

// demoVisit is how long ago a made-up visit was, and how much higher the sinking cell stood.
type demoVisit struct {
	days   int
	higher protocol.Millivolts
}

// SeedDemo gives the default demo's pack some earlier visits, unless the logbook
// in the demo's folder knows it already. It does nothing for another family; nil is the default one.
func SeedDemo(ctx context.Context, dir home.Dir, family *protocol.Family) error {
	q := scan.Query{}.Demo()
	book := logbook.Open(dir)
	known := func() bool {
		packs, _, err := book.Packs() // an error shows again when the logbook is used
		return err != nil || slices.ContainsFunc(packs, func(p logbook.Pack) bool { return p.Family == q.Family.Name })
	}
	if family != nil && family.Name != q.Family.Name || known() {
		return nil
	}
	present, err := readDemo(ctx, q)
	if err == nil {
		err = dir.Create()
	}
	if err == nil {
		err = filelock.With(filepath.Join(string(dir), "first-visits"), func() error {
			if known() {
				return nil
			}
			return enterDemo(book, present)
		})
	}
	if err != nil {
		return fmt.Errorf("the demo has no earlier visits: %w", err)
	}
	return nil
}

func readDemo(ctx context.Context, q scan.Query) ([]inspect.Board, error) {
	conn, err := scan.First(ctx, q)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	if err := scan.Complete(ctx, conn, nil, nil); err != nil {
		return nil, err
	}
	held, err := settings.Read(ctx, conn, conn.IDs(), nil)
	if err != nil {
		return nil, err
	}
	var boards []inspect.Board
	for _, b := range held {
		reading, err := conn.Driver().Read(ctx, b.ID)
		if err != nil {
			return nil, err
		}
		boards = append(boards, inspect.Board{ID: b.ID, Identity: b.Identity, Settings: b.Values, Last: reading})
	}
	return boards, nil
}

func enterDemo(book logbook.Book, present []inspect.Board) error {
	q := scan.Query{}.Demo()
	for _, past := range []demoVisit{{365, 34}, {270, 33}, {180, 31}, {90, 26}} {
		e := inspect.Evidence{
			Family: q.Family, Port: q.Port,
			Started: time.Now().AddDate(0, 0, -past.days), Watched: inspect.DefaultWatch,
		}
		for _, b := range present {
			e.Boards = append(e.Boards, past.board(q.Family, b))
		}
		r := report.Report{
			Notes: demoNotes, Demo: true,
			Evidence: e, Result: inspect.Judge(e, inspect.Limits{}),
		}
		s := logbook.Sighting{Family: q.Family, Line: Line(e), Name: "Demo pack"}
		if entered, warnings := Enter(book, s, &r, nil); entered == nil {
			return warnings[len(warnings)-1]
		}
	}
	return nil
}

// board turns a board of today into what it was then.
func (v demoVisit) board(family *protocol.Family, now inspect.Board) inspect.Board {
	then := inspect.Board{ID: now.ID, Identity: now.Identity, Settings: maps.Clone(now.Settings)}
	reading := now.Last
	reading.Cells, reading.Balancing = slices.Clone(reading.Cells), 0
	median := tally.Median(reading.Cells)
	for i, mv := range reading.Cells {
		if mv-median > mediansWithin { // the weak cell was sounder
			reading.Cells[i] = median + (mv-median)*45/protocol.Millivolts(45+v.days)
			reading.Flags, reading.State = soundFlags(family), family.States[1].Name
		}
	}
	switch now.ID {
	case demoSinking:
		lowest, _, _ := now.Last.Extremes()
		reading.Cells[lowest] += v.higher
	case demoSwapped:
		then.Identity.Serial = "D0" + now.Identity.Serial[2:len(now.Identity.Serial)-2] + "07"
		then.Identity.Info = maps.Clone(now.Identity.Info)
		then.Identity.Info["serial_number"] = then.Identity.Serial
		then.Settings["over_temperature_c"] -= 5 // it sits in the warmest corner
		then.Settings["over_temperature_recovery_c"] -= 5
	}
	then.Observe(family, reading)
	return then
}

func lastMadeUp(pack *logbook.Pack) logbook.Visit {
	for v := range pack.Newest() {
		if v.Notes == demoNotes {
			return v
		}
	}
	return logbook.Visit{}
}

// demoPast gives a board as the made-up past left it. The demo's cells start
// afresh each time, so against a real visit none would ever have sunk.
func (c *comparer) demoPast(b inspect.Board) (earlier, bool) {
	old, ok := c.madeUp.Board(b.ID)
	return earlier{old, c.madeUp, true}, ok && old.Serial == b.Identity.Serial
}

func soundFlags(family *protocol.Family) map[protocol.Key]bool {
	flags := map[protocol.Key]bool{}
	for _, flag := range family.Flags {
		flags[flag.Key] = flag.Kind == protocol.FlagSync
	}
	return flags
}
