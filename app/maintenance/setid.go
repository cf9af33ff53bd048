package maintenance

import (
	"context"
	"errors"
	"fmt"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"slices"
	"time"
)

// newIDPatience is how long a board may take to answer at its new ID.
const newIDPatience = 3 * time.Second

// SetsIDs reports whether a family's IDs are set over the line rather than by switches.
func SetsIDs(family *protocol.Family) bool {
	_, ok := family.NewDriver(nil, nil).(protocol.Addresser)
	return ok
}

// CheckRenumbering refuses IDs that make no sense, before any port is opened.
func CheckRenumbering(family *protocol.Family, from, to protocol.ID) error {
	switch {
	case !SetsIDs(family):
		return fmt.Errorf("the IDs of %s boards cannot be set over the line; see their page in the manual",
			family.Title)
	case from == to:
		return fmt.Errorf("the old and the new ID are both %d; pick another", to)
	case from == protocol.FactoryID:
		return connection.CheckIDs(family, []protocol.ID{to})
	default:
		return connection.CheckIDs(family, []protocol.ID{from, to})
	}
}

// SetID gives a board a new ID. From [protocol.FactoryID] the command reaches
// every board on the line, and silence does not prove that there is only one:
// the caller must have had the user confirm that. With an error and no boards
// in the entry, nothing was sent.
func SetID(ctx context.Context, job settings.Job, from, to protocol.ID) (journal.Entry, error) {
	conn := job.Conn
	if err := errors.Join(job.CheckPack(), CheckRenumbering(conn.Family, from, to)); err != nil {
		return journal.Entry{}, err
	}
	r := renumbering{job: job, from: from, to: to, entry: journal.New(journal.SetID, conn.Family, conn.Port())}
	for _, board := range conn.Boards() {
		if board.ID == from {
			r.identity, r.identified = board.Identity, true
		}
	}
	if err := conn.Do(ctx, func(driver protocol.Driver) error { return r.guardAndSend(ctx, driver) }); err != nil {
		return journal.Entry{}, fmt.Errorf("%w\nNo ID was changed", err)
	}
	r.confirm(context.WithoutCancel(ctx))
	r.entry.Announce(conn.Events, conn.Family)
	return r.entry, journal.Append(job.Home, r.entry)
}

type renumbering struct {
	job      settings.Job
	from, to protocol.ID
	entry    journal.Entry
	identity protocol.Identity
	// identified is never set for a factory board, and begun once the guard has started.
	identified, begun bool
	sentBy            protocol.Driver
	sendErr           error
	// silences is the new ID's count when the command was sent.
	silences int
}

// guardAndSend uses one driver for both, so that no cable can be swapped in between.
func (r *renumbering) guardAndSend(ctx context.Context, driver protocol.Driver) error {
	conn := r.job.Conn
	if r.begun && !r.identified {
		return fmt.Errorf("the port went away and came back, perhaps with another %s on it; "+
			"check what is connected and try again", conn.Family.Noun)
	}
	r.begun = true
	late := conn.Log.Counters()[r.to].Late
	if err := r.guard(ctx, driver); err != nil {
		return err
	}
	if r.from == protocol.FactoryID {
		return r.send(ctx, driver)
	}
	// The board's answer also brings in any reply from the new ID that a stalled line held back.
	handle := conn.HoldKnown(connection.Board{ID: r.from, Identity: r.identity})
	_, err := handle.Once(ctx, func(present protocol.Driver) error {
		switch {
		case present != driver:
			return protocol.ErrPortLost // so that the guard runs again
		case conn.Log.Counters()[r.to].Late > late:
			return fmt.Errorf("ID %d is taken: a late reply came from it. Pick a free ID", r.to)
		default:
			return r.send(ctx, driver)
		}
	})
	return err
}

// send fails only if nothing was sent: whatever happens after that, it must not be sent again.
func (r *renumbering) send(ctx context.Context, driver protocol.Driver) error {
	record := journal.NewBoard(r.to, r.identity, protocol.Unknown)
	record.Changes = []journal.Change{{Key: journal.KeyID, Old: fmt.Sprint(r.from), New: fmt.Sprint(r.to)}}
	r.entry.Boards = []journal.Board{record}
	if err := journal.Append(r.job.Home, r.entry); err != nil {
		return err
	}
	addresser, _ := driver.(protocol.Addresser)
	r.silences = r.silencesAtNewID()
	r.sentBy, r.sendErr = driver, outcome.Plain(addresser.SetID(ctx, r.from, r.to))
	return nil
}

func (r *renumbering) guard(ctx context.Context, driver protocol.Driver) error {
	family, ids := r.job.Conn.Family, []protocol.ID{r.from, r.to}
	if r.from == protocol.FactoryID {
		// Downwards, so that the last look before the command is where a pack always has a board.
		ids = family.Addresses.Searched()
		slices.Reverse(ids)
	}
	survey, err := surveyLine(ctx, r.job.Conn, driver, ids, r.job.Progress)
	const everyone = "a command to ID 0 would renumber every board on the line"
	switch {
	case err != nil:
		return err
	case r.from == protocol.FactoryID && len(survey.Boards) > 0:
		answering := "ID %s already answers"
		if len(survey.Boards) > 1 {
			answering = "IDs %s already answer"
		}
		return fmt.Errorf(answering+", and %s. Connect the new %s alone. If it answers then, it has an ID already: "+
			"change that one (set-id --from, or Maintenance, IDs in the window)",
			connection.FormatIDs(survey.IDs()), everyone, family.Noun)
	case r.from == protocol.FactoryID && survey.Noisy:
		return fmt.Errorf("something garbled was heard, so other boards may be connected, and %s. "+
			"Connect the new %s alone", everyone, family.Noun)
	case r.from == protocol.FactoryID:
		return nil
	case len(survey.Garbled) > 0:
		return fmt.Errorf("ID %s gives garbled replies: two %s probably share it. Connect one of them alone",
			connection.FormatIDs(survey.Garbled), family.Nouns())
	case survey.has(r.to):
		return fmt.Errorf("ID %d is taken: a %s answers there. Pick a free ID", r.to, family.Noun)
	case !survey.has(r.from):
		return fmt.Errorf("nothing answers at ID %d. Check the old ID; a %s from the factory has ID 0",
			r.from, family.Noun)
	case r.identified && !survey.Boards[0].Identity.Same(r.identity):
		return r.job.Conn.BoardError(r.from, connection.ErrOtherBoard)
	}
	r.identity, r.identified = survey.Boards[0].Identity, true
	// One more look at the new ID, with every retry: two boards on one ID are hard to part.
	if _, err := driver.Identify(ctx, r.to); !errors.Is(err, protocol.ErrTimeout) {
		return errors.Join(err, fmt.Errorf("ID %d may be taken. Pick a free ID", r.to))
	}
	return nil
}

// confirm looks for the board at its new ID. Only that counts: an acknowledgement may not come.
func (r *renumbering) confirm(ctx context.Context) {
	conn, record := r.job.Conn, &r.entry.Boards[0]
	identity, err := r.lookAtNewID(ctx)
	switch {
	case err == nil && r.isOurs(ctx, identity):
		record.Result, record.Serial, record.Changes[0].Holds = protocol.Verified, identity.Serial, fmt.Sprint(r.to)
		conn.Forget(r.from)
		conn.Enrol(connection.Board{ID: r.to, Identity: identity})
	case err == nil:
		record.Error = fmt.Sprintf("a board answers at ID %d, but it may not be the one that was meant; "+
			"check the cable and scan again", r.to)
	case errors.Is(err, protocol.ErrChecksum):
		record.Result = protocol.Failed
		record.Error = fmt.Sprintf("ID %d now gives garbled replies: more than one %s took it. "+
			"Connect each alone and renumber it", r.to, conn.Family.Noun)
	case r.keptOldID(ctx):
		record.Result, record.Changes[0].Holds = protocol.Failed, fmt.Sprint(r.from)
		record.Error = errors.Join(errors.New("it kept its old ID"), r.sendErr).Error()
	default:
		record.Error = fmt.Sprintf("nothing answers at ID %d (%v); check the %s's power and both data wires, "+
			"then scan before you try again", r.to, err, conn.Family.Noun)
	}
}

func (r *renumbering) lookAtNewID(ctx context.Context) (identity protocol.Identity, err error) {
	err = r.job.Conn.Do(ctx, func(driver protocol.Driver) (err error) {
		for giveUp := time.Now().Add(newIDPatience); ; {
			identity, err = driver.Identify(ctx, r.to)
			if !protocol.IsLineFault(err) || time.Now().After(giveUp) {
				return err
			}
		}
	})
	return identity, err
}

// isOurs decides whether the board at the new ID is the one that was addressed.
// A factory board has no known serial number, so after a lost port or a silence it must still be alone.
func (r *renumbering) isOurs(ctx context.Context, identity protocol.Identity) bool {
	if r.from != protocol.FactoryID {
		return identity.Same(r.identity)
	}
	if r.job.Conn.Driver() == r.sentBy && r.silencesAtNewID() == r.silences {
		return true
	}
	survey, err := CheckNetwork(ctx, r.job.Conn, nil)
	return err == nil && len(survey.Boards) == 1 && len(survey.Garbled) == 0
}

// silencesAtNewID leaves out the requests whose reply was put down to the guard's probes.
func (r *renumbering) silencesAtNewID() int {
	counters := r.job.Conn.Log.Counters()[r.to]
	return counters.Timeouts - counters.Late
}

func (r *renumbering) keptOldID(ctx context.Context) bool {
	if r.from == protocol.FactoryID {
		return false
	}
	_, err := r.job.Conn.HoldKnown(connection.Board{ID: r.from, Identity: r.identity}).Read(ctx)
	return err == nil
}
