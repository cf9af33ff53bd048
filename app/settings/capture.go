package settings

import (
	"context"
	"errors"
	"packwright/app/connection"
	"packwright/protocol"
	"slices"
)

// Captured is what a pack held when it was read.
type Captured struct {
	File
	Boards []Board
	// ReadOnly says which boards of a network job were left out because they give no settings, and why.
	ReadOnly []string
}

// Capture reads boards for showing, saving or comparing. It reads all that give
// their settings or fails, since a file that lacks one would pass for the whole pack.
func Capture(ctx context.Context, job Job, ids []protocol.ID, note string) (Captured, error) {
	family := job.Conn.Family
	ids = slices.Clone(job.Targets(ids))
	var leftOut concerns
	if job.Network && slices.ContainsFunc(job.Conn.Boards(), accessible) {
		for _, board := range job.Conn.Boards() {
			if !accessible(board) {
				leftOut.add(board.ID, readOnlyConcern("left out", board))
				ids = slices.DeleteFunc(ids, func(id protocol.ID) bool { return id == board.ID })
			}
		}
	}
	boards, err := Read(ctx, job.Conn, ids, job.Progress)
	if err != nil {
		return Captured{}, err
	}
	if len(boards) == 0 {
		return Captured{}, errors.New("no board answers")
	}
	return Captured{FileOf(family, boards, note), boards, leftOut.lines(family, ByKey)}, nil
}

func accessible(board connection.Board) bool { return board.Identity.CheckAccess() == nil }

func readOnlyConcern(result string, board connection.Board) Concern {
	return Concern{
		topic: aboutReadOnly, detail: result, readOnly: board.Identity.ReadOnly, relayed: board.Identity.Relayed,
	}
}

// IDs lists the boards that were read.
func (c Captured) IDs() []protocol.ID { return c.savedIDs() }

// Diff is how a pack differs from a file.
type Diff struct {
	Aim
	Changes []Change
	// ReadOnly is that of [Captured]: nothing is known of those boards.
	ReadOnly []string
}

// Same reports whether every board is known to hold what the file gives it.
func (d Diff) Same() bool { return len(d.Changes)+len(d.Missing)+len(d.ReadOnly) == 0 }

// CompareFile reads the boards, and says what [PrepareFile] would change or refuse.
func CompareFile(ctx context.Context, job Job, file File, ids []protocol.ID) (Diff, error) {
	held, err := Capture(ctx, job, ids, "")
	if err != nil {
		return Diff{}, err
	}
	aim, err := file.Aim(job, held.IDs())
	if err != nil {
		return Diff{}, err
	}
	if job.Network && file.IsBackup() {
		held.ReadOnly = nil // it says nothing of them
	}
	return Diff{aim, Compare(job.Conn.Family, held.Boards, aim.Wanted), held.ReadOnly}, nil
}
