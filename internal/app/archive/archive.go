// Package archive lists all the backups and journal entries, a page at a time,
// and says which belong to the connected pack.
package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/journal"
	"packwright/app/settings"
	"packwright/internal/app/lineage"
	"packwright/protocol"
	"packwright/protocol/families"
	"path/filepath"
	"slices"
	"strings"
)

// PageSize is how many items a page holds.
const PageSize = 20

// Query picks a page.
type Query struct {
	Home home.Dir
	// Family and Boards are the connected pack. Family is nil if there is none.
	Family *protocol.Family
	Boards []connection.Board
	// ThisPack leaves out what belongs to other packs.
	ThisPack bool
	// Words must all occur in an item: in its date, family, pack, port, serial numbers or settings.
	Words string
	// Page counts from 0, which holds the newest.
	Page int
}

// Page is some items, newest first.
type Page[T any] struct {
	Items []T
	// Older is set if there is another page after this one.
	Older bool

	skipped int
}

// add reports whether the page wants more.
func (p *Page[T]) add(q Query, item T) bool {
	switch {
	case p.skipped < q.Page*PageSize:
		p.skipped++
	case len(p.Items) < PageSize:
		p.Items = append(p.Items, item)
	default:
		p.Older = true
	}
	return !p.Older
}

// Origin says whether something belongs to the connected pack.
type Origin int

// The origins.
const (
	// Unjudged is the origin of everything while no pack is connected.
	Unjudged Origin = iota
	OtherPack
	// Alike is a pack like this one, where there are no serial numbers to tell.
	Alike
	// PartlyHere is this pack, with boards that have left it since or do not answer.
	PartlyHere
	ThisPack
)

// MayBeHere reports whether the origin could be the connected pack.
func (o Origin) MayBeHere() bool { return o >= Alike }

func originOf(match lineage.Match) Origin {
	switch match {
	case lineage.SamePack:
		return ThisPack
	case lineage.Alike:
		return Alike
	default:
		return OtherPack
	}
}

func (q Query) wants(origin Origin, texts []string) bool {
	if q.ThisPack && origin == OtherPack {
		return false
	}
	text := strings.ToLower(strings.Join(texts, "\n"))
	missing := func(word string) bool { return !strings.Contains(text, word) }
	return !slices.ContainsFunc(strings.Fields(strings.ToLower(q.Words)), missing)
}

// Backup is a file in the backups folder.
type Backup struct {
	settings.Backup
	Origin Origin
	// Pack is the logbook's name for the pack, in quotes, or else a serial number, or "".
	Pack string
	// Err says why the file cannot be read. Only Path is set then.
	Err error
}

// Backups gives a page of the backups.
func (q Query) Backups(ctx context.Context) (page Page[Backup], err error) {
	files, err := os.ReadDir(q.Home.Backups())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return page, fmt.Errorf("cannot list the backups: %w", err)
	}
	var renamings []journal.Entry
	if q.Family != nil {
		renamings, _ = journal.OfAction(q.Home, journal.SetText) // the journal's own list names its trouble
	}
	names := newNamer(q.Home)
	for _, file := range slices.Backward(files) {
		if err := ctx.Err(); err != nil {
			return page, err
		}
		if !strings.HasSuffix(file.Name(), ".json") {
			continue
		}
		backup := q.backup(filepath.Join(q.Home.Backups(), file.Name()), renamings)
		if backup.Err == nil {
			backup.Pack = names.name(backup.Family, backup.line())
		}
		if q.wants(backup.Origin, backup.texts()) && !page.add(q, backup) {
			break
		}
	}
	return page, nil
}

func (q Query) backup(path string, renamings []journal.Entry) Backup {
	file, err := settings.Load(path)
	backup := Backup{Backup: settings.Backup{Path: path, File: file}, Err: err}
	if err != nil || q.Family == nil {
		return backup
	}
	backup.Origin = OtherPack
	if file.Fits(q.Family) == nil {
		records := lineage.Saved(file.Serials)
		trail := lineage.Follow(q.Family, q.Boards).Nearest(records, renamings)
		backup.Origin = originOf(trail.Match(records))
		if backup.Origin == ThisPack && len(trail.Place(records)) < len(records) {
			backup.Origin = PartlyHere
		}
	}
	return backup
}

func (b Backup) texts() []string {
	texts := []string{filepath.Base(b.Path)}
	if b.Err != nil {
		return texts
	}
	for _, serial := range b.Serials {
		texts = append(texts, serial)
	}
	return append(texts, b.When(), b.Note, b.Family.Title, b.Pack)
}

// Entry is an entry of the journal.
type Entry struct {
	journal.Entry
	// Kind is the entry's family. One that this program does not know has only its name.
	Kind   *protocol.Family
	Origin Origin
	// Pack is as in [Backup].
	Pack string
}

// Entries gives a page of the journal.
func (q Query) Entries(ctx context.Context) (page Page[Entry], err error) {
	var trail *lineage.Trail
	if q.Family != nil {
		trail = lineage.Follow(q.Family, q.Boards)
	}
	kinds := map[string]*protocol.Family{}
	for _, family := range families.All() {
		kinds[family.Name] = family
	}
	names := newNamer(q.Home)
	for recorded, err := range journal.Backward(q.Home) {
		if err := errors.Join(err, ctx.Err()); err != nil {
			return page, err
		}
		entry := Entry{Entry: recorded, Kind: kinds[recorded.Family]}
		if entry.Kind == nil {
			entry.Kind = &protocol.Family{Name: recorded.Family, Title: recorded.Family, Noun: "board"}
		}
		entry.Pack = names.name(entry.Kind, lineOf(recorded))
		if trail != nil {
			trail.Rewind(recorded)
			entry.Origin = originOf(trail.MatchEntry(recorded))
		}
		if q.wants(entry.Origin, entry.texts()) && !page.add(q, entry) {
			break
		}
	}
	return page, nil
}

// Changes describes each different change once.
func (e Entry) Changes() []string {
	var texts []string
	for _, board := range e.Boards {
		for _, change := range board.Changes {
			if text := change.Describe(e.Kind); !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	return texts
}

func (e Entry) texts() []string {
	texts := append(e.Changes(), e.When(), string(e.Action), e.Kind.Title, e.Port, e.Pack)
	for _, board := range e.Boards {
		texts = append(texts, board.Serial, string(board.Result))
	}
	return texts
}
