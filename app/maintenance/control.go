// Package maintenance runs the jobs that are not settings: controls, IDs,
// serial numbers, and everything around a firmware update.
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
	"strings"
	"time"
)

// settleTime lets a board's next measurement show what a command did.
const settleTime = 150 * time.Millisecond

// Command is one use of a control.
type Command struct {
	Control protocol.Control
	On      bool
	IDs     []protocol.ID
}

// ParseCommand reads a control's word, and on or off if it is a switch.
func ParseCommand(family *protocol.Family, words []string) (Command, error) {
	if len(family.Controls) == 0 {
		return Command{}, fmt.Errorf("%s boards have no controls", family.Title)
	}
	control, ok := family.Control(protocol.Key(strings.ToLower(words[0])))
	if !ok {
		keys := make([]string, len(family.Controls))
		for i, c := range family.Controls {
			keys[i] = string(c.Key)
		}
		return Command{}, fmt.Errorf("%q is not a %s control; use one of %s",
			words[0], family.Title, strings.Join(keys, ", "))
	}
	state := strings.ToLower(strings.Join(words[1:], " "))
	switch {
	case control.Switch && state != "on" && state != "off":
		return Command{}, fmt.Errorf("%s needs on or off after it", control.Key)
	case !control.Switch && state != "":
		return Command{}, fmt.Errorf("%s takes nothing after it", control.Key)
	default:
		return Command{Control: control, On: state != "off"}, nil
	}
}

// Title names the command: "Output DO1 on".
func (c Command) Title() string { return strings.TrimSpace(c.Control.Label + " " + c.state(c.On)) }

func (c Command) state(on bool) string {
	switch {
	case !c.Control.Switch:
		return ""
	case on:
		return "on"
	default:
		return "off"
	}
}

// order is one board's part of a command.
type order struct {
	handle *connection.Handle
	before protocol.Reading
	sent   bool
	err    error
}

// Run sends a command to each board and looks at what it did. A control that
// resets settings needs [settings.PrepareReset] instead, which makes a backup.
// With an error and no boards in the entry, nothing was sent.
func Run(ctx context.Context, job settings.Job, command Command) (journal.Entry, error) {
	if command.Control.Resets {
		return journal.Entry{}, fmt.Errorf("%s needs a backup first", command.Control.Label)
	}
	conn := job.Conn
	entry := journal.New(journal.Control, conn.Family, conn.Port())
	orders, err := wake(ctx, job, command, &entry)
	if err == nil {
		err = journal.Append(job.Home, entry)
	}
	if err != nil {
		return journal.Entry{}, fmt.Errorf("%w\nNothing was sent", err)
	}
	command.send(ctx, orders)
	ctx = context.WithoutCancel(ctx)
	_ = connection.Sleep(ctx, settleTime) // this context cannot end
	for i, o := range orders {
		job.Progress.Tell(len(orders)+i, 2*len(orders))
		if o.handle != nil {
			command.confirm(ctx, o, &entry.Boards[i])
		}
	}
	entry.Announce(conn.Events, conn.Family)
	return entry, journal.Append(job.Home, entry)
}

// FollowUp runs the control that must come after one that has been run, on the
// boards that took it. The entry is empty if there is none to run.
func FollowUp(
	ctx context.Context, job settings.Job, control protocol.Control, done journal.Entry,
) (Command, journal.Entry, error) {
	next, ok := job.Conn.Family.Control(control.Then)
	command := Command{Control: next, On: true}
	for _, board := range done.Boards {
		if board.Result.OK() {
			command.IDs = append(command.IDs, board.ID)
		}
	}
	if !ok || command.IDs == nil {
		return command, journal.Entry{}, nil
	}
	job.Network = false
	entry, err := Run(ctx, job, command)
	return command, entry, err
}

// wake identifies and reads each board. A sleeping one would drop the command.
func wake(ctx context.Context, job settings.Job, command Command, entry *journal.Entry) ([]*order, error) {
	if err := job.CheckPack(); err != nil {
		return nil, err
	}
	ids := job.Targets(command.IDs)
	var failure error
	orders := make([]*order, len(ids))
	for i, id := range ids {
		o := &order{}
		job.Progress.Tell(i, 2*len(ids))
		handle, err := holdToChange(ctx, job.Conn, id)
		if err == nil {
			o.before, err = handle.Read(ctx)
		}
		var record journal.Board
		switch {
		case err == nil:
			o.handle, record = handle, journal.NewBoard(id, handle.Identity, protocol.Unknown)
			record.Changes = []journal.Change{{Key: command.Control.Key, New: command.state(command.On)}}
			if command.Control.Shows != "" {
				record.Changes[0].Old = command.state(o.before.Flags[command.Control.Shows])
			}
		case job.GoesOnAfter(ctx, err):
			failure, record = err, outcome.LeftOut(job.Conn, id, outcome.NotSent, err)
		default:
			return nil, err
		}
		orders[i], entry.Boards = o, append(entry.Boards, record)
	}
	if !slices.ContainsFunc(orders, func(o *order) bool { return o.handle != nil }) {
		return nil, errors.Join(errors.New("no board can be reached"), failure)
	}
	entry.NoteOthers(job.Conn.Boards())
	return orders, nil
}

// holdToChange refuses a board that is not the one that the user saw, or that is read-only.
func holdToChange(ctx context.Context, conn *connection.Conn, id protocol.ID) (*connection.Handle, error) {
	handle, err := conn.HoldSame(ctx, id)
	if err != nil {
		return nil, err
	}
	if err := handle.Identity.CheckAccess(); err != nil {
		return nil, conn.BoardError(id, err)
	}
	return handle, nil
}

func (c Command) send(ctx context.Context, orders []*order) {
	ctx = protocol.WithSingleChanges(ctx)
	var broadcast *order
	for _, o := range orders {
		if o.handle == nil {
			continue
		}
		if broadcast != nil {
			o.sent, o.err = broadcast.sent, broadcast.err
			continue
		}
		step := func(driver protocol.Driver) error {
			controller, ok := driver.(protocol.Controller)
			if !ok {
				return errors.ErrUnsupported
			}
			return controller.Control(ctx, o.handle.ID, c.Control.Key, c.On)
		}
		switch {
		case ctx.Err() != nil:
			o.err = ctx.Err()
		case c.Control.Switch: // switching twice does no harm
			o.sent, o.err = true, o.handle.Do(ctx, step)
		default:
			o.sent, o.err = o.handle.Once(ctx, step)
		}
		o.err = outcome.Plain(o.err)
		if c.Control.Broadcast {
			broadcast = o
		}
	}
}

// confirm decides a board's result by what it shows afterwards, wherever it shows anything.
func (c Command) confirm(ctx context.Context, o *order, record *journal.Board) {
	o.handle.Recheck()
	after, err := o.handle.Read(ctx)
	shows, clears := c.Control.Shows, c.Control.Clears
	switch {
	case !o.sent || protocol.IsRefusal(o.err):
		record.Result = protocol.Failed
	case err != nil:
		o.err = fmt.Errorf("it did not answer afterwards: %w", err)
	case shows != "":
		record.Result, record.Changes[0].Holds = protocol.Verified, c.state(after.Flags[shows])
		if after.Flags[shows] != c.On {
			record.Result, o.err = protocol.Failed, errors.Join(o.err, errors.New("it does not show the change"))
		}
	case o.err == nil && c.Control.ReadsBack:
		record.Result = protocol.Verified
	case o.err == nil:
		record.Result = protocol.Acknowledged
	case clears != "" && o.before.Flags[clears] && !after.Flags[clears]:
		record.Result = protocol.Verified
	default:
		o.err = fmt.Errorf("%w; it may have acted, so look before you try again", o.err)
	}
	if !record.Result.OK() {
		record.Error = o.err.Error()
	}
}
