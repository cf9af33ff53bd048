package logbook

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"packwright/app/textfile"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Filed says where a record went.
type Filed struct {
	Pack Pack
	// File is the record's name in the pack's folder.
	File string
	// New is set if the pack was entered with this record.
	New bool
	// OldName is set if the record renamed the pack.
	OldName string
	// NameTaken is set if the name that the user gave is another pack's.
	NameTaken bool
	// NameKept is set if the user gave a new name to a pack that has one, and is not whole.
	NameKept bool
	// Joined names the entry whose records were moved to this pack, if any was.
	Joined string
}

// AddVisit files a visit under the pack that was sighted, and enters that pack if it is new.
// Of the visit's header, only Time need be set.
func (b Book) AddVisit(s Sighting, v Visit) (Filed, error) {
	return b.add(s, entry{visitKind, &v.Header, &v, v.Verdict})
}

// AddSwap is [Book.AddVisit] for a swap.
func (b Book) AddSwap(s Sighting, swap Swap) (Filed, error) {
	return b.add(s, entry{swapKind, &swap.Header, &swap, ""})
}

// entry is a record on its way to the disk.
type entry struct {
	kind    kind
	header  *Header
	content document
	verdict string
}

func (b Book) add(s Sighting, e entry) (filed Filed, err error) {
	err = b.change(func(packs shelf) error {
		// Another program may have entered the pack since the caller looked.
		match, err := packs.recognise(s)
		if err != nil {
			return err
		}
		p := match.Pack
		if p == nil {
			p, filed.New = b.newPack(packs, s, e.header.Time), true
		}
		if match.stray != nil {
			if err := filed.join(match.stray, p); err != nil {
				return err
			}
		}
		filed.name(packs, p, s)
		if err := p.append(s, e); err != nil {
			return err
		}
		filed.Pack, filed.File = *p, e.header.File
		return nil
	})
	return filed, err
}

// name gives a pack the sighting's name. One that a user has named
// is renamed only if it is whole, so that there is no doubt which pack it is.
func (f *Filed) name(packs shelf, p *Pack, s Sighting) {
	owner := packs.named(s.Name)
	switch {
	case !p.Named || CleanName(s.Name) == "":
		f.rename(packs, p, s.Name)
	case owner != nil:
		f.NameTaken = owner != p
	case p.isWhole(s.Line, packs.related(s).distinct(s.Line)):
		f.rename(packs, p, s.Name)
	default:
		f.NameKept = true
	}
}

func (f *Filed) rename(packs shelf, p *Pack, name string) {
	old := p.Name
	packs.giveName(p, name)
	if !f.New && p.Name != old {
		f.OldName = old
	}
	f.NameTaken = CleanName(name) != "" && !strings.EqualFold(p.Name, CleanName(name))
}

func (b Book) newPack(packs shelf, s Sighting, when time.Time) *Pack {
	key := fmt.Sprintf("%s-%08x", s.Family.Name, rand.Uint32())
	if packs.withKey(Key(key)) != nil {
		return b.newPack(packs, s, when)
	}
	p := &Pack{Key: Key(key), Family: s.Family.Name, folder: filepath.Join(b.folder, key)}
	p.Name = packs.freeName(p, madeUpName(s, when))
	return p
}

// Expected is how many boards the pack should have. The number grows with the
// boards that answer, and only the user can lower it. p may be nil.
func (s Sighting) Expected(p *Pack) int {
	switch {
	case s.Boards > 0:
		return max(s.Boards, len(s.Line))
	case p == nil || p.Boards == 0:
		return max(s.Journalled, len(s.Line))
	default:
		// A board that has turned up does not make up for a known one that has gone.
		gone := slices.DeleteFunc(p.Silent(s.Line), func(m Member) bool { return !Telling(m.Serial) })
		return max(p.Boards, len(s.Line)+len(gone))
	}
}

func (p *Pack) append(s Sighting, e entry) error {
	if err := p.writable(); err != nil {
		return err
	}
	if err := os.MkdirAll(p.folder, 0o755); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", p.folder, textfile.Cause(err))
	}
	when := e.header.Time.Truncate(time.Millisecond)
	*e.header = Header{
		Format: format, Time: when, Family: p.Family, Pack: p.Name, Named: p.Named, Boards: s.Expected(p), Line: s.Line,
		File: fmt.Sprintf("%05d-%s-%s.json", p.nextNumber(), e.kind, when.Format(time.DateOnly)),
	}
	size, err := save(p.path(e.header.File), e.content)
	if err != nil {
		return err
	}
	p.account(e.header.File, size)
	p.takeIn(*e.header, e.verdict)
	if e.kind == visitKind {
		p.Visits++
	}
	if err := p.saveSummary(); err != nil { // the record is safe, and the next reader takes it in
		p.note(summaryFile, fmt.Errorf("is out of date: %w", err))
	}
	return nil
}

// nextNumber also passes the records that have been deleted, so that no name is used twice.
func (p *Pack) nextNumber() int {
	last := 0
	for _, file := range p.files() {
		last = file.number
	}
	for name := range p.Records {
		last = max(last, numberOf(name))
	}
	return last + 1
}

// update changes one pack's summary.
func (b Book) update(key Key, edit func(shelf, *Pack) error) (updated Pack, err error) {
	err = b.change(func(packs shelf) error {
		p := packs.withKey(key)
		if p == nil {
			return ErrUnknownPack
		}
		if err := p.writable(); err != nil {
			return err
		}
		p.catchUp()
		if err := edit(packs, p); err != nil {
			return err
		}
		updated = *p
		return p.saveSummary()
	})
	return updated, err
}

// Rename gives a pack another name, which no other pack may have.
func (b Book) Rename(key Key, name string) (Pack, error) {
	name = CleanName(name)
	if name == "" {
		return Pack{}, errors.New("the name is empty; type one")
	}
	return b.update(key, func(packs shelf, p *Pack) error {
		if owner := packs.named(name); owner != nil && owner != p {
			return fmt.Errorf("another pack is called %q; pick another name or, if this is that pack, "+
				"inspect it under that name", owner.Name)
		}
		p.Name, p.Named = name, true
		return nil
	})
}

// SetBoards says how many boards a pack has.
func (b Book) SetBoards(key Key, boards int) (Pack, error) {
	if boards < 1 {
		return Pack{}, fmt.Errorf("a pack cannot have %d boards; give 1 or more", boards)
	}
	return b.update(key, func(_ shelf, p *Pack) error {
		p.Boards = boards
		return nil
	})
}
