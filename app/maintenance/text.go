package maintenance

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/outcome"
	"packwright/protocol"
	"strings"
)

// CheckText says why a board cannot store text under key, or returns nil.
func CheckText(family *protocol.Family, key protocol.Key, text string) error {
	var writable []string
	for _, field := range family.Info {
		if field.MaxLen > 0 {
			writable = append(writable, string(field.Key))
		}
	}
	field, _ := family.InfoField(key)
	switch {
	case writable == nil:
		return fmt.Errorf("%s boards have no text that can be changed", family.Title)
	case field.MaxLen == 0:
		return fmt.Errorf("%q cannot be changed; use one of %s", key, strings.Join(writable, ", "))
	case text == "" || text != strings.TrimSpace(text):
		return fmt.Errorf("%s: give text that is not empty and has no space at either end", key)
	case strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }):
		return fmt.Errorf("%s: use only unaccented letters, digits and punctuation", key)
	case len(text) > field.MaxLen:
		return fmt.Errorf("%s: %d characters is too long; use at most %d", key, len(text), field.MaxLen)
	default:
		return nil
	}
}

// SetText changes a line of text on one board, such as its serial number. The
// journal keeps the old text. With an error and no boards in the entry, nothing was sent.
func SetText(
	ctx context.Context, job settings.Job, id protocol.ID, key protocol.Key, text string,
) (journal.Entry, error) {
	conn := job.Conn
	entry := journal.New(journal.SetText, conn.Family, conn.Port())
	handle, err := secureText(ctx, job, id, key, text, &entry)
	if err != nil {
		return journal.Entry{}, fmt.Errorf("%w\nNothing was changed", err)
	}
	// Once: a board that has taken a new serial number no longer passes for the same one.
	_, sendErr := handle.Once(ctx, func(driver protocol.Driver) error {
		writer, ok := driver.(protocol.TextWriter)
		if !ok {
			return errors.ErrUnsupported
		}
		return writer.WriteText(ctx, id, key, text)
	})
	verifyText(context.WithoutCancel(ctx), conn, handle.Identity, outcome.Plain(sendErr), &entry.Boards[0])
	entry.Announce(conn.Events, conn.Family)
	return entry, journal.Append(job.Home, entry)
}

func secureText(
	ctx context.Context, job settings.Job, id protocol.ID, key protocol.Key, text string, entry *journal.Entry,
) (*connection.Handle, error) {
	conn := job.Conn
	if err := errors.Join(job.CheckPack(), CheckText(conn.Family, key, text)); err != nil {
		return nil, err
	}
	handle, err := holdToChange(ctx, conn, id)
	if err != nil {
		return nil, err
	}
	reading, err := handle.Read(ctx)
	if err != nil {
		return nil, conn.BoardError(id, err)
	}
	for _, note := range reading.Notes {
		if note.BlocksWrites {
			return nil, conn.BoardError(id, errors.New(note.Text))
		}
	}
	entry.Backup, _, err = backUp(ctx, job, []protocol.ID{id}, "a change of text")
	if err != nil {
		return nil, err
	}
	record := journal.NewBoard(id, handle.Identity, protocol.Unknown)
	record.Changes = []journal.Change{{Key: key, Old: handle.Identity.Info[key], New: text}}
	entry.Boards = []journal.Board{record}
	entry.NoteOthers(conn.Boards())
	return handle, journal.Append(job.Home, *entry)
}

func verifyText(
	ctx context.Context, conn *connection.Conn, before protocol.Identity, sendErr error, record *journal.Board,
) {
	change := &record.Changes[0]
	after, err := conn.Hold(ctx, record.ID)
	if err != nil {
		record.Error = "it could not be read back: " + err.Error()
		return
	}
	rest := func(info map[protocol.Key]string) map[protocol.Key]string {
		info = maps.Clone(info)
		delete(info, change.Key)
		return info
	}
	if !maps.Equal(rest(before.Info), rest(after.Identity.Info)) {
		record.Error = connection.ErrOtherBoard.Error()
		return
	}
	record.Result, change.Holds = protocol.Verified, after.Identity.Info[change.Key]
	if change.Holds != change.New {
		record.Result = protocol.Failed
		record.Error = errors.Join(errors.New("it did not store the text"), sendErr).Error()
	}
}

func backUp(
	ctx context.Context, job settings.Job, ids []protocol.ID, reason string,
) (name string, boards []settings.Board, err error) {
	boards, err = settings.Read(ctx, job.Conn, ids, job.Progress)
	if err != nil {
		return "", nil, fmt.Errorf("no backup could be made: %w", err)
	}
	name, err = settings.SaveBackup(job.Home, job.Conn.Family, boards, reason)
	return name, boards, err
}
