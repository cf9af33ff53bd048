package change

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/maintenance"
	"packwright/app/phrase"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/internal/app/logbook"
	"packwright/internal/app/predecessor"
	"packwright/internal/app/visit"
	"packwright/protocol"
	"slices"
	"time"
)

// ErrReplacedBefore refuses to put old settings back on a board that has long since taken its place.
var ErrReplacedBefore = errors.New("it has already been given its predecessor's settings")

// Swap names the place of a new board.
type Swap struct {
	ID protocol.ID
	// Pack is the pack's name in the logbook. It is needed only where no neighbour tells the pack.
	Pack string
	// Again allows a replacement that has been made before.
	Again bool
}

// Replacement proposes to give a new board what its predecessor last held.
type Replacement struct {
	*Proposal
	predecessor.Found
	ID protocol.ID
	// Afterwards is filled in by running it, with warnings that leave the result as it is.
	Afterwards []string

	board      connection.Board
	neighbours []connection.Board
	// holds is what the board has once the plan is carried out.
	holds protocol.Values
	// packName is the name that the user gave, or "".
	packName string
	// disputed lists the settings that are left alone because the neighbours have no common value.
	disputed []protocol.Setting
	// ownCount is the cell count, if it is left alone because the board has found that many cells.
	ownCount *protocol.Setting
}

// Replace finds the predecessor's settings or, with no record of them, the neighbours' common ones.
// Running it writes that board alone, synchronizes the pack and enters the swap in the logbook.
func Replace(ctx context.Context, job settings.Job, swap Swap) (*Replacement, error) {
	job.Network = false
	if err := errors.Join(settings.Supported(job.Conn.Family), job.CheckPack()); err != nil {
		return nil, err
	}
	r := &Replacement{ID: swap.ID, packName: logbook.CleanName(swap.Pack)}
	if err := r.meetBoards(ctx, job); err != nil {
		return nil, fmt.Errorf("%w\nNothing was changed", err)
	}
	wanted, err := r.findSettings(ctx, job, swap)
	if err != nil {
		return nil, fmt.Errorf("%w\nNothing was changed", err)
	}
	lacking, err := r.fit(ctx, job, wanted)
	if err != nil {
		return nil, fmt.Errorf("%w\nNothing was changed", err)
	}
	plan, err := settings.Prepare(ctx, job, settings.Wanted{r.ID: wanted})
	if err != nil {
		return nil, err
	}
	if plan.Touches() && !r.Done.IsZero() && !swap.Again {
		return nil, fmt.Errorf("%s: %w, on %s, and its settings have been changed since. Nothing was changed",
			job.Conn.Family.Board(r.ID), ErrReplacedBefore, visit.When(r.Done))
	}
	r.Proposal = Write(job, plan)
	r.then = r.finish
	r.word(plan, lacking)
	if !plan.Touches() { // there is still something to agree to
		r.Plan = nil
		r.send = func(ctx context.Context, job settings.Job) (journal.Entry, error) {
			return plan.Apply(ctx, false, job.Progress)
		}
	}
	return r, nil
}

// meetBoards identifies every board afresh: the connection may remember the one that was taken out.
func (r *Replacement) meetBoards(ctx context.Context, job settings.Job) error {
	conn := job.Conn
	handle, err := conn.Hold(ctx, r.ID)
	if err != nil {
		return err
	}
	if err := handle.Identity.CheckAccess(); err != nil {
		return fmt.Errorf("%s: %w", conn.Family.Board(r.ID), err)
	}
	r.board = handle.Board
	if err := scan.Complete(ctx, conn, nil, job.Progress.Tell); err != nil {
		return err
	}
	for _, id := range conn.IDs() {
		if id == r.ID {
			continue
		}
		if neighbour, err := conn.Hold(ctx, id); err == nil {
			r.neighbours = append(r.neighbours, neighbour.Board)
		}
	}
	return context.Cause(ctx)
}

func (r *Replacement) line() []logbook.Member {
	line := logbook.Line(append(slices.Clone(r.neighbours), r.board))
	slices.SortFunc(line, func(a, b logbook.Member) int { return int(a.ID) - int(b.ID) })
	return line
}

func (r *Replacement) findSettings(ctx context.Context, job settings.Job, swap Swap) (protocol.Values, error) {
	family := job.Conn.Family
	found, err := predecessor.Find(predecessor.Query{
		Home: job.Home, Family: family, Line: r.line(), ID: r.ID, Pack: swap.Pack,
	})
	if err != nil {
		return nil, err
	}
	r.Found = found
	if found.Values != nil {
		return maps.Clone(found.Values), nil
	}
	var ids []protocol.ID
	for _, b := range r.neighbours {
		if b.Identity.CheckAccess() == nil {
			ids = append(ids, b.ID)
		}
	}
	if ids == nil {
		return nil, fmt.Errorf("there is no record of a predecessor of %s, and no neighbour to take settings from. "+
			"Connect the whole pack, or give the pack's name in the logbook, or apply a settings file.%s",
			family.Board(r.ID), r.untiedAdvice())
	}
	held, err := settings.Read(ctx, job.Conn, ids, job.Progress)
	if err != nil {
		return nil, err
	}
	r.Source = logbook.FromNeighbours
	common := r.common(family, held)
	return common, r.keepCellCount(ctx, job.Conn, common)
}

// common gives the values that over half of the boards hold.
func (r *Replacement) common(family *protocol.Family, boards []settings.Board) protocol.Values {
	common := settings.Usual(boards)
	for _, s := range family.Settings {
		holders, agreeing := 0, 0
		for _, b := range boards {
			value, has := b.Values[s.Key]
			if has {
				holders++
			}
			if has && value == common[s.Key] {
				agreeing++
			}
		}
		if holders > 0 && 2*agreeing <= holders {
			r.disputed = append(r.disputed, s)
			delete(common, s.Key)
		}
	}
	return common
}

// keepCellCount takes the neighbours' cell count out of wanted if the board is
// protecting with another: it starts to only once its count matches the cells wired.
func (r *Replacement) keepCellCount(ctx context.Context, conn *connection.Conn, wanted protocol.Values) error {
	unwatched := conn.Family.Protection.Unwatched
	for _, s := range conn.Family.Settings {
		count, isWanted := wanted[s.Key]
		if s.Guards != protocol.GuardsCellCount || !isWanted || len(unwatched) == 0 {
			continue
		}
		reading, err := conn.HoldKnown(r.board).Read(ctx)
		if err != nil {
			return err
		}
		if !slices.Contains(unwatched, reading.State) && len(reading.Cells) != int(count) {
			r.ownCount = &s
			delete(wanted, s.Key)
		}
	}
	return nil
}

// fit takes the settings that the board does not have out of wanted, and returns their labels.
func (r *Replacement) fit(ctx context.Context, job settings.Job, wanted protocol.Values) (lacking []string, err error) {
	read, err := settings.Read(ctx, job.Conn, []protocol.ID{r.ID}, nil)
	if err != nil {
		return nil, err
	}
	if !read[0].Identity.Same(r.board.Identity) {
		return nil, fmt.Errorf("%s: %w", job.Conn.Family.Board(r.ID), protocol.ErrOtherBoard)
	}
	r.holds = maps.Clone(read[0].Values)
	for _, s := range job.Conn.Family.Settings {
		_, has := r.holds[s.Key]
		if _, isWanted := wanted[s.Key]; isWanted && !has {
			lacking = append(lacking, s.Label)
			delete(wanted, s.Key)
		}
	}
	maps.Copy(r.holds, wanted)
	return lacking, nil
}

// finish does what follows the write. The swap is on record however the write ended.
func (r *Replacement) finish(ctx context.Context, job settings.Job, result *Result) error {
	family := job.Conn.Family
	swap := logbook.Swap{
		Header: logbook.Header{Time: time.Now()}, ID: r.ID, Old: r.Serial, New: r.board.Identity.Serial,
		Source: r.Source, SourceTime: r.Time, Result: result.Entry.Boards[0].Result,
	}
	if swap.Result.OK() {
		swap.Settings = visit.SettingsText(family, r.holds)
	}
	sighting := logbook.Sighting{Family: family, Line: r.line()}
	if r.Pack != nil {
		sighting.Key, sighting.Name = r.Pack.Key, r.packName
	}
	if _, err := logbook.Open(job.Home).AddSwap(sighting, swap); err != nil {
		r.Afterwards = append(r.Afterwards, fmt.Sprintf("The swap is not in the logbook: %v.", err))
	}
	if !swap.Result.OK() {
		return nil
	}
	err := r.synchronize(ctx, job, result)
	r.awaitProtection(ctx, job.Conn)
	return err
}

func (r *Replacement) synchronize(ctx context.Context, job settings.Job, result *Result) error {
	control, _ := maintenance.NeedsSync(job.Conn.Family, nil)
	if control.Key == "" { // the family has none
		return nil
	}
	command := maintenance.Command{Control: control, On: true}
	for _, m := range r.line() {
		command.IDs = append(command.IDs, m.ID)
	}
	entry, err := maintenance.Run(ctx, job, command)
	result.FollowUp, result.FollowUpTitle = entry, command.Title()
	return err
}

// awaitProtection warns of a board that its new settings have not brought to watch its cells.
func (r *Replacement) awaitProtection(ctx context.Context, conn *connection.Conn) {
	const looks, pause = 10, 200 * time.Millisecond
	var state string
	for range looks {
		reading, err := conn.HoldKnown(r.board).Read(ctx)
		if err != nil || !slices.Contains(conn.Family.Protection.Unwatched, reading.State) {
			return
		}
		state = conn.Family.StateLabel(reading)
		if connection.Sleep(ctx, pause) != nil {
			return
		}
	}
	const advice = "Check its sense connector, and its cell count against the cells wired."
	r.Afterwards = append(r.Afterwards, fmt.Sprintf("%s is still %s, and watches no protection. %s",
		phrase.Capital(conn.Family.Board(r.ID)), state, advice))
}
