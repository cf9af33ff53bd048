package settings

import (
	"context"
	"fmt"
	"maps"
	"packwright/app/connection"
	"packwright/app/journal"
	"packwright/internal/app/lineage"
	"packwright/protocol"
	"slices"
)

// Aim is what a file gives each of the connected boards.
type Aim struct {
	Wanted Wanted
	// Missing lists the boards of this pack that the file was saved from, and that do not answer.
	Missing []protocol.ID

	family *protocol.Family
	// own lists the connected boards that the file was saved from.
	own      []protocol.ID
	warnings concerns
	// samePack is set if serial numbers show that the file is of this pack.
	samePack bool
}

// Warnings says which boards do not get all that the file holds.
func (a Aim) Warnings() []string { return a.warnings.lines(a.family, ByKey) }

// Aim works out what the file gives each of the boards. A board that the file
// was saved from gets its own values, whichever ID it has today. A network job
// keeps a backup from every other board, and any file of this pack from their cell counts.
func (f File) Aim(job Job, ids []protocol.ID) (Aim, error) {
	family := job.Conn.Family
	if err := f.Fits(family); err != nil {
		return Aim{}, err
	}
	trail := f.trail(job)
	match := trail.Match(f.records())
	aim := Aim{Wanted: f.Wanted(ids), family: family, samePack: match == lineage.SamePack}
	if match != lineage.OtherPack {
		for saved, id := range trail.Place(f.records()) {
			aim.own = append(aim.own, id)
			if slices.Contains(ids, id) {
				aim.Wanted[id] = f.For(saved)
			}
		}
	}
	if !job.Network {
		return aim, nil
	}
	if f.IsBackup() && match == lineage.OtherPack {
		return Aim{}, fmt.Errorf("the backup is of %s of another pack, or of boards that have left; "+
			"to give its values to a board here, name that board by its ID",
			connection.NameBoards(family, f.savedIDs()))
	}
	if match == lineage.SamePack || f.IsBackup() {
		aim.Missing = f.unanswered(job, trail)
		aim.spareOthers(f, ids)
	} else if absent := f.absent(ids, match); len(absent) > 0 {
		aim.warnings.note(Warning, fmt.Sprintf("the file has values for %s, but nothing answers there",
			connection.NameBoards(family, absent)))
	}
	return aim, nil
}

// spareOthers takes from the boards that a file of this pack was not saved from what is not meant for them.
func (a *Aim) spareOthers(f File, ids []protocol.ID) {
	for _, id := range ids {
		_, listed := f.Serials[id]
		switch {
		case slices.Contains(a.own, id):
		case f.IsBackup():
			delete(a.Wanted, id)
			a.warnings.add(id, Concern{detail: "not in the backup, so left alone unless named by ID"})
		case !listed: // a board that has taken another's place has taken its cells too
			for _, s := range a.family.Settings {
				if _, named := a.Wanted[id][s.Key]; named && s.Guards == protocol.GuardsCellCount {
					delete(a.Wanted[id], s.Key)
					const spared = "not saved in the file, so the cell count is left alone unless named by ID"
					a.warnings.add(id, Concern{detail: spared})
				}
			}
		}
	}
}

// trail follows the connected boards back to when the file was saved.
func (f File) trail(job Job) *lineage.Trail {
	trail := lineage.Follow(job.Conn.Family, job.Conn.Boards())
	if len(trail.Place(f.records())) == len(f.Serials) || job.Home == "" {
		return trail
	}
	renamings, _ := journal.OfAction(job.Home, journal.SetText) // with no journal, the serial numbers stand
	return trail.Nearest(f.records(), renamings)
}

func (f File) savedIDs() []protocol.ID { return slices.Sorted(maps.Keys(f.Serials)) }

func (f File) records() []journal.Board { return lineage.Saved(f.Serials) }

// unanswered lists the saved boards that are neither connected nor replaced by another.
func (f File) unanswered(job Job, trail *lineage.Trail) []protocol.ID {
	places := trail.Place(f.records())
	return slices.DeleteFunc(f.savedIDs(), func(id protocol.ID) bool {
		_, connected := places[id]
		return connected || slices.Contains(job.Conn.IDs(), id)
	})
}

// absent lists the IDs that a template, or a file that may be of this pack, has values for in vain.
func (f File) absent(ids []protocol.ID, match lineage.Match) []protocol.ID {
	if match != lineage.Alike {
		return f.Unused(ids)
	}
	return slices.DeleteFunc(f.savedIDs(), func(id protocol.ID) bool { return slices.Contains(ids, id) })
}

// MissingText says that boards of a file do not answer.
func (a Aim) MissingText() string {
	return fmt.Sprintf("the file was saved from this pack with %s, but nothing answers there",
		connection.NameBoards(a.family, a.Missing))
}

func (a Aim) refusal() error {
	return fmt.Errorf("%s; check the power and cables, or name the other boards by their IDs\nNothing was changed",
		a.MissingText())
}

// PrepareFile is [Prepare] for a file's values, as [File.Aim] shares them out.
// It warns of boards that are not the ones that the file was saved from.
func PrepareFile(ctx context.Context, job Job, file File, ids []protocol.ID) (*Plan, error) {
	return PrepareFileWith(ctx, job, file, nil, ids)
}

// PrepareFileWith is [PrepareFile] with typed values on top, which every one of the boards gets.
func PrepareFileWith(
	ctx context.Context, job Job, file File, typed protocol.Values, ids []protocol.ID,
) (*Plan, error) {
	aim, err := file.Aim(job, ids)
	if err != nil {
		return nil, err
	}
	if len(aim.Missing) > 0 {
		return nil, aim.refusal()
	}
	wanted, named := maps.Clone(aim.Wanted), !job.Network
	if len(typed) > 0 {
		for _, id := range ids {
			wanted[id] = overlay(wanted[id], typed)
		}
	} else if file.IsBackup() {
		job.Network = false // its boards are known, and none may be left out
	}
	p, err := Prepare(ctx, job, wanted)
	if err != nil {
		return nil, err
	}
	for _, board := range p.unreached {
		if slices.Contains(aim.own, board.ID) {
			aim.Missing = append(aim.Missing, board.ID)
		}
	}
	if len(aim.Missing) > 0 {
		return nil, aim.refusal()
	}
	if unlike := p.unlikeBackup(file, aim); len(unlike) > 0 {
		if !named {
			return nil, refuseUnlike(job.Conn.Family, unlike)
		}
		p.concerns.note(Warning, "the backup may be of another board, since there is no serial number to go by")
		p.concerns = append(p.concerns, unlike...)
	}
	p.concerns = append(p.concerns, aim.warnings...)
	for _, t := range p.boards {
		takesValues := len(differing(t.Values, aim.Wanted[t.ID])) > 0
		if len(file.Serials) > 0 && takesValues && !slices.Contains(aim.own, t.ID) {
			p.concerns.add(t.ID, Concern{detail: "the file was saved from a different board"})
		}
	}
	p.word()
	return p, nil
}
